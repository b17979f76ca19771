"""A full terminal: line editing, the default in view, pasting, and a toolbar under the prompt."""

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import BufferControl, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.layout.processors import AfterInput, BeforeInput, ConditionalProcessor, TabsProcessor
from prompt_toolkit.output import create_output

from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.question import Place, Question
from fucaraccio.language import tr


def toolbar(place: Place) -> str:
    keys = tr("< atrás  ? ayuda", "< back  ? help")
    if not place.sections:
        return f" {keys}  {tr('Ctrl-C sale', 'Ctrl-C quits')}"
    parts = [str(place.sections[place.section]), f"{place.progress:.0%}"]
    if place.group is not None:
        parts.insert(0, f"{tr('grupo', 'group')} {place.group + 1}/{len(place.groups)}")
    return f" {' | '.join(parts)} | {keys}  {tr('> salta  Enter acepta', '> jump  Enter accepts')}"


def as_one_line(pasted: str) -> str:
    """A pasted column as cells between tabs, like a pasted row. A block keeps its line ends."""
    text = pasted.replace("\r\n", "\n").replace("\r", "\n").strip("\n")
    return text if "\t" in text else text.replace("\n", "\t")


class Terminal(Console):
    def __init__(self) -> None:
        super().__init__()
        self.prompt = self.default = self.status = ""
        self.buffer = Buffer(multiline=False, accept_handler=self._accept)
        shown = AfterInput(lambda: f"[{self.default}]", "fg:ansibrightblack")
        processors = [
            TabsProcessor(tabstop=3, char1=" ", char2=" "),
            BeforeInput(lambda: f"{self.prompt} "),
            ConditionalProcessor(shown, Condition(lambda: bool(self.default and not self.buffer.text))),
        ]
        line = Window(BufferControl(self.buffer, processors), wrap_lines=True, dont_extend_height=True)
        bar = Window(FormattedTextControl(lambda: self.status), height=1, style="reverse")
        output = create_output()
        if hasattr(output, "enable_cpr"):
            output.enable_cpr = False  # the toolbar sits under the prompt, so the cursor's row is not needed
        self.application = Application[str](
            Layout(HSplit([line, bar])), key_bindings=self._keys(), erase_when_done=True, output=output
        )

    def _accept(self, buffer: Buffer) -> bool:
        self.application.exit(result=buffer.text)
        return False

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        @keys.add("enter")
        def _(event: KeyPressEvent) -> None:
            self.buffer.validate_and_handle()

        @keys.add("tab")
        @keys.add(Keys.BracketedPaste)
        def _(event: KeyPressEvent) -> None:
            self.buffer.insert_text(as_one_line(event.data))

        @keys.add("c-c")
        @keys.add(Keys.SIGINT)
        def _(event: KeyPressEvent) -> None:
            event.app.exit(exception=KeyboardInterrupt)

        @keys.add("c-d", filter=Condition(lambda: not self.buffer.text))
        def _(event: KeyPressEvent) -> None:
            event.app.exit(exception=EOFError)

        return keys

    def ask(self, question: Question, default: str) -> str:
        self.prompt, self.default, self.status = question.prompt, default, toolbar(question.place)
        self.buffer.reset()
        try:
            text = self.application.run().strip(" ").rstrip() or default
        except EOFError:
            text = self.after_the_end(question)
        return self.echo(question, text)

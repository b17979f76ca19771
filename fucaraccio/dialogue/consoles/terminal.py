"""A full terminal: line editing, the default in view, pasting, and a toolbar under the prompt."""

import re
import time
from itertools import takewhile

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import BufferControl, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.layout.processors import AfterInput, BeforeInput, ConditionalProcessor, TabsProcessor
from prompt_toolkit.output import create_output

from fucaraccio.dialogue.consoles.plain import BURST, Console
from fucaraccio.dialogue.question import Question
from fucaraccio.language import printable, tr


def toolbar(question: Question) -> str:
    keys, place = tr("< atrás  ? ayuda", "< back  ? help"), question.place
    if question.hint:
        return f" {question.hint} | {keys}"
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
        self.question: Question | None = None
        self.matches: list[str] = []  # of the last Tab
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
        @keys.add("c-j")
        def _(event: KeyPressEvent) -> None:
            self._take_the_burst(event)
            self.buffer.validate_and_handle()

        @keys.add("tab")
        def _(event: KeyPressEvent) -> None:
            if not self._completed(event):
                self.buffer.insert_text("\t")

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

    def _take_the_burst(self, event: KeyPressEvent) -> None:
        """Where the console has no bracketed paste, a column comes as lines typed ahead."""
        keys, in_series = event.key_processor.empty_queue(), bool(self.question and self.question.series)
        while in_series or keys:
            time.sleep(BURST)
            if not (more := event.app.input.read_keys()):
                break
            keys += more
        plain = list(takewhile(lambda key: re.fullmatch("[^\0-\x08\x0b\x0c\x0e-\x1f\x7f]", key.data), keys))
        text = event.data + "".join(key.data for key in plain)
        _, *lines, unfinished = re.split("\r\n?|\n", text)
        if in_series and lines and unfinished and len(plain) == len(keys):
            lines, unfinished = [*lines, unfinished], ""
        self.ahead.extend(line.strip(" ") for line in lines)
        event.key_processor.feed_multiple(keys[len(plain) - len(unfinished) :])

    def _completed(self, event: KeyPressEvent) -> bool:
        """The first Tab completes as far as the names agree; the next ones go through them."""
        question, text = self.question, self.buffer.text
        is_pasted = any(key.data != "\t" for key in event.key_processor.input_queue) or "\t" in text
        if not question or not question.completions or (question.left and is_pasted):
            return False
        if text in self.matches and len(self.matches) > 1:
            text = self.matches[(self.matches.index(text) + 1) % len(self.matches)]
        else:
            self.matches = question.completions(text)
            agreeing = takewhile(lambda letters: len(set(letters)) == 1, zip(*self.matches, strict=False))
            shared = "".join(letters[0] for letters in agreeing)
            text = shared if len(shared) > len(text) else next(iter(self.matches), text)
        self.buffer.text, self.buffer.cursor_position = text, len(text)
        self.status = f" Tab: {printable('  '.join(self.matches))}" if len(self.matches) > 1 else toolbar(question)
        return bool(self.matches) or not question.left

    def ask(self, question: Question, default: str) -> str:
        self.prompt, self.default, self.status = question.prompt, question.shown(default), toolbar(question)
        self.question, self.matches = question, []
        self.buffer.reset()
        try:
            text = self.application.run().strip(" ").rstrip()
        except EOFError:
            text = self.after_the_end(question)
        self.echo(question, text or self.default)
        return text or default

"""The declaration of a variable, through which every way in checks and explains a value."""

from typing import NamedTuple

from fucaraccio import numerals
from fucaraccio.errors import InputError
from fucaraccio.language import Text, tr
from fucaraccio.numerals import brief
from fucaraccio.scenario.axes import Ages, Time

USE_REVISED = Text(
    "El método revisado lo admite: use --method revised.",
    "The revised method takes it: use --method revised.",
)
_PER = {100: Text("por ciento", "per cent"), 1000: Text("por mil", "per thousand")}


class Variable(NamedTuple):
    key: str  # in the answers file and in --set
    label: Text
    prompt: Text
    help: Text
    bounds: tuple[float, float]
    bounds_1988: tuple[float, float] | None = None  # where the 1988 method takes less
    time: Time = Time.NONE
    by_sex: bool = False
    ages: Ages | None = None
    ragged: bool = False  # may stop at a lower open age; the places after it hold nan
    people: bool = False  # a head count, so `2.000` has two readings and parts add up
    per: int = 0  # the base in which people often write it by mistake: 100 or 1000
    column: str = ""  # its name in the long table, where that is not the key
    sex: str = ""  # the one sex it is about in the long table
    shared: bool = False  # one value for all groups
    regional: bool = False
    revised: bool = False  # the 1988 method does not store it

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def name(self) -> str:
        return self.column or self.key

    def range(self, method: str) -> tuple[float, float]:
        return self.bounds_1988 if self.bounds_1988 and method == "1988" else self.bounds

    def range_text(self, method: str) -> str:
        low, high = (brief(end) for end in self.range(method))
        return tr(f"{low} a {high}", f"{low} to {high}")

    def explained(self, method: str) -> str:
        return f"{self.help} {tr('Rango', 'Range')}: {self.range_text(method)}."

    def parse(self, text: str, method: str) -> float:
        return self.check(numerals.parse(text, count=self.people), method)

    def check(self, value: float, method: str) -> float:
        low, high = self.range(method)
        if low <= value <= high:
            return value
        shown = brief(value) if brief(value) not in (brief(low), brief(high)) else numerals.exact(value)
        problem = tr(
            f"{self.label} {shown} fuera de rango ({self.range_text(method)}).",
            f"{self.label} {shown} is out of range ({self.range_text(method)}).",
        )
        raise InputError(f"{problem} {self._advice(value, method)}".strip())

    def _advice(self, value: float, method: str) -> str:
        def fits(number: float, bounds: tuple[float, float]) -> bool:
            return bounds[0] <= number <= bounds[1]

        advice = []
        if self.per and abs(value) > 1 and fits(value / self.per, self.bounds):
            written, value = brief(value), value / self.per
            advice.append(
                tr(
                    f"Si son {written} {_PER[self.per]}, escriba {brief(value)}.",
                    f"If that is {written} {_PER[self.per]}, write {brief(value)}.",
                )
            )
        if fits(value, self.bounds) and not fits(value, self.range(method)):
            advice.append(str(USE_REVISED))
        return " ".join(advice)

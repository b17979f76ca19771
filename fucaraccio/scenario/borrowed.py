"""The record of which assumptions a run took from another."""

from typing import NamedTuple

from fucaraccio.errors import InputError, unknown
from fucaraccio.language import tr

KEY = "borrowed"
TOPICS = ("fertility", "mortality", "migration")


class Borrowed(NamedTuple):
    run: str = ""
    topics: tuple[str, ...] = ()


def from_toml(written: object) -> Borrowed:
    match written:
        case {"run": str(run), "topics": list(topics), **rest} if run and not rest:
            for topic in topics:
                if topic not in TOPICS:
                    raise unknown(topic, TOPICS)
            return Borrowed(run, tuple(topics))
    example = f'{KEY} = {{ run = "REG", topics = ["fertility"] }}'
    raise InputError(tr(f"se escribe así: {example}. O bórrelo.", f"it is written thus: {example}. Or delete it."))

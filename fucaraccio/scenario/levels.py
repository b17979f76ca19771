"""The levels of places, like region or municipality, and the words by which headings name them."""

import re
from functools import cache
from typing import NamedTuple

from fucaraccio.language import Text, folded

LARGE, SMALL, EITHER = "large", "small", "either"


class Level(NamedTuple):
    key: str
    size: str  # whether countries give this name to their large divisions or to their small ones
    names: tuple[str, ...]
    short: tuple[str, ...] = ()  # abbreviations, which stand for the first name


LEVELS = (
    Level("country", LARGE, ("País", "Country", "Pays")),
    Level("region", LARGE, ("Región", "Region", "Região", "Région")),
    Level("state", LARGE, ("Estado", "State", "Entidad", "État"), ("ent", "uf", "federacao", "stname")),
    Level("province", LARGE, ("Provincia", "Province", "Província"), ("prov",)),
    Level("department", EITHER, ("Departamento", "Department", "Département"), ("depto", "dpto", "dpnom")),
    Level("district", EITHER, ("Distrito", "District")),
    Level("municipality", SMALL, ("Municipio", "Municipality", "Município"), ("mun", "mpio")),
    Level("commune", SMALL, ("Comuna", "Commune")),
    Level("canton", SMALL, ("Cantón", "Canton")),
    Level("county", SMALL, ("County", "Condado"), ("ctyname",)),
    Level("partido", SMALL, ("Partido",)),
    Level("parish", SMALL, ("Parroquia", "Parish")),
    Level("town", SMALL, ("Localidad", "Ciudad", "City", "Town", "Village", "Township", "Barrio", "Aldea")),
)
# One and several, in Spanish and in English. Any other spelling of a level goes by the level's first name.
_NOUNS = (
    (Text("área", "area"), Text("áreas", "areas")),
    (Text("país", "country"), Text("países", "countries")),
    (Text("región", "region"), Text("regiones", "regions")),
    (Text("estado", "state"), Text("estados", "states")),
    (Text("entidad", "state"), Text("entidades", "states")),
    (Text("provincia", "province"), Text("provincias", "provinces")),
    (Text("departamento", "department"), Text("departamentos", "departments")),
    (Text("distrito", "district"), Text("distritos", "districts")),
    (Text("municipio", "municipality"), Text("municipios", "municipalities")),
    (Text("comuna", "commune"), Text("comunas", "communes")),
    (Text("cantón", "canton"), Text("cantones", "cantons")),
    (Text("condado", "county"), Text("condados", "counties")),
    (Text("partido", "partido"), Text("partidos", "partidos")),
    (Text("parroquia", "parish"), Text("parroquias", "parishes")),
    (Text("localidad", "locality"), Text("localidades", "localities")),
    (Text("ciudad", "city"), Text("ciudades", "cities")),
    (Text("pueblo", "town"), Text("pueblos", "towns")),
    (Text("aldea", "village"), Text("aldeas", "villages")),
    (Text("barrio", "neighbourhood"), Text("barrios", "neighbourhoods")),
    (Text("localidad", "township"), Text("localidades", "townships")),
)
_NOUN_OF = {folded(word): pair for pair in reversed(_NOUNS) for form in pair for word in form}
_BY_WORD = {folded(word): level for level in LEVELS for word in (*level.names, *level.short)}
_SIZES = {level.key: level.size for level in LEVELS}


def _singular(word: str) -> str:
    forms = (word, re.sub("ies$", "y", word), word.removesuffix("s"), word.removesuffix("es"))
    return next((form for form in forms if form in _BY_WORD), word)


@cache
def in_heading(heading: str) -> str:
    """The level that a column's heading names, as in `Nombre de la comuna`. Empty if it names none, or several."""
    found = {}
    for word in re.findall(r"[^\W\d_]+", heading):
        plain = _singular(folded(word))
        if level := _BY_WORD.get(plain):
            spellings = [name for name in level.names if folded(name) == plain] or [level.names[0]]
            found[level.key] = word.capitalize() if word.capitalize() in spellings else spellings[0]
    return next(iter(found.values())) if len(found) == 1 else ""


@cache
def key_of(level: str) -> str:
    """What a level is compared by, so that Provincia and Province are one."""
    word = _singular(folded(level))
    return _BY_WORD[word].key if word in _BY_WORD else word


def noun(level: str, count: int) -> str:
    """What so many places of a level are called: `comunas`. With no level, they are areas."""
    word = folded(level) or "area"
    if word not in _NOUN_OF and _singular(word) in _BY_WORD:
        word = folded(_BY_WORD[_singular(word)].names[0])
    if word in _NOUN_OF:
        one, several = _NOUN_OF[word]
        return str(one if count == 1 else several)
    if re.fullmatch("[a-z]+[aeo]", word):  # these take an s in Spanish, Portuguese, French and English alike
        return level.lower() if count == 1 else f"{level.lower()}s"
    return f"{noun('', count)} ({level})"


def size_of(level: str) -> str:
    return _SIZES.get(key_of(level), EITHER)


def may_be_alike(one: str, other: str) -> bool:
    """Whether two offices might use these names for the same places."""
    return {size_of(one), size_of(other)} != {LARGE, SMALL}

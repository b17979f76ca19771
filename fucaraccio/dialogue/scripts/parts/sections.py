"""The parts of the questionnaire, as the toolbar names them."""

from fucaraccio.language import Text

GENERAL = Text("general", "general")
POPULATION = Text("población", "population")
FERTILITY = Text("fecundidad", "fertility")
MORTALITY = Text("mortalidad", "mortality")
MIGRATION = Text("migración", "migration")
ACTIVITY = Text("actividad", "activity")
DEMAND = Text("demanda", "demand")
TABLES = Text("cuadros", "tables")


def of(*, revised: bool, regional: bool) -> list[Text]:
    return [
        GENERAL,
        POPULATION,
        FERTILITY,
        MORTALITY,
        *[MIGRATION] * revised,
        *[ACTIVITY, DEMAND] * regional,
        TABLES,
    ]

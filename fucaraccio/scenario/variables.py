"""The demographic variables. Prompts in capitals without accents follow Fucaraccio (1988), Appendix II."""

from fucaraccio.language import Text
from fucaraccio.scenario.axes import FERTILE_AGES, LIFE_TO_100, RATIO_AGES, SINGLE_AGES, TO_100, Time
from fucaraccio.scenario.variable import Variable

MOST_PEOPLE = 1e11

POPULATION = Variable(
    "population",
    Text("población", "population"),
    Text("POBLACION AMBOS SEXOS", "POPULATION OF BOTH SEXES"),
    Text(
        "Personas del grupo en el año inicial, por ejemplo 2000 o 1.234.567. El programa las reparte por "
        "edad como en la población estable de su fecundidad y mortalidad.",
        "People in the group in the first year, for example 2000 or 1,234,567. The program spreads them "
        "by age as in the stable population of their fertility and mortality.",
    ),
    (0, MOST_PEOPLE),
    people=True,
)
MASCULINITY = Variable(
    "masculinity",
    Text("masculinidad", "masculinity"),
    Text("MASCULINIDAD:HOMBRES POR MUJER", "MASCULINITY: MEN PER WOMAN"),
    Text(
        "Hombres por cada mujer en el año inicial, no por cada 100. Lo habitual es de .95 a 1.05.",
        "Men for each woman in the first year, not for each 100. It is usually from .95 to 1.05.",
    ),
    (0, 10),
    per=100,
)
POPULATION_BY_AGE = POPULATION._replace(
    key="population_by_age",
    column="population",
    prompt=Text("POBLACION POR EDAD", "POPULATION BY AGE"),
    help=Text(
        "Personas de ese sexo y edad en el año inicial, por ejemplo las de un censo.",
        "People of that sex and age in the first year, for example from a census.",
    ),
    by_sex=True,
    ages=TO_100,
    ragged=True,
)
MARRIAGE_AGE = Variable(
    "marriage_age",
    Text("edad de ingreso al matrimonio", "age at entry into marriage"),
    Text(
        "EDAD DE INGRESO AL MATRIMONIO. LA MENOR ES 11 ANOS",
        "AGE AT ENTRY INTO MARRIAGE. THE LOWEST IS 11 YEARS",
    ),
    Text(
        "Edad a la que empiezan las primeras uniones, legales o consensuales; no es la edad media al "
        "casarse. Lo habitual es de 12 a 18 años.",
        "The age at which first unions begin, legal or consensual; it is not the mean age at marriage. "
        "It is usually from 12 to 18.",
    ),
    (11, 45),
    time=Time.FERTILITY,
)
EVER_MARRIED = Variable(
    "ever_married",
    Text("proporción última de casadas", "final proportion married"),
    Text("DEME LA PROPORCION ULTIMA DE CASADAS EJ. .95", "GIVE ME THE FINAL PROPORTION MARRIED, E.G. .95"),
    Text(
        "Proporción de mujeres que se casan o se unen alguna vez: uno menos el celibato definitivo. "
        "Lo habitual es de .80 a .98.",
        "The share of women who ever marry or live in a union: one minus permanent celibacy. "
        "It is usually from .80 to .98.",
    ),
    (0, 1),
    time=Time.FERTILITY,
    per=100,
)
YEARS_TO_HALF = Variable(
    "years_to_half_married",
    Text("años hasta que se casa el 50%", "years until 50% have married"),
    Text(
        "EL 50% DE LA COHORTE SE CASA AL CABO DE CUANTOS ANOS\nEJEMPLO 5,10 ETC.",
        "50% OF THE COHORT MARRIES WITHIN HOW MANY YEARS\nFOR EXAMPLE 5 OR 10",
    ),
    Text(
        "Años desde la edad de ingreso hasta que se ha casado la mitad de las que se casarán. 10 es el "
        "patrón sueco del siglo XIX; 5 es el doble de rápido. Lo habitual es de 4 a 12.",
        "Years from the age at entry until half of those who will marry have done so. 10 is the pattern "
        "of nineteenth-century Sweden; 5 is twice as fast. It is usually from 4 to 12.",
    ),
    (0.5, 40),
    time=Time.FERTILITY,
)
CONTROL = Variable(
    "control",
    Text("control natal", "birth control"),
    Text(
        "GRADO GENERAL DE CONTROL NATAL.\nEJ. 0.15 SIGNIFICA QUE 15% DE LAS CASADAS CONTROLAN\n"
        "EJ. 0.0 SIGNIFICA QUE NADIE DE LAS CASADAS CONTROLAN",
        "GENERAL DEGREE OF BIRTH CONTROL.\nE.G. 0.15 MEANS THAT 15% OF MARRIED WOMEN CONTROL\n"
        "E.G. 0.0 MEANS THAT NO MARRIED WOMAN CONTROLS",
    ),
    Text(
        "Proporción de casadas que usan anticonceptivos totalmente eficaces: la tasa global de fecundidad "
        "baja en esa proporción. 0 es fecundidad natural; .6 o .7, una transición avanzada.",
        "The share of married women who use fully effective contraception: total fertility falls by that "
        "share. 0 is natural fertility; .6 or .7, a late stage of the transition.",
    ),
    (0, 1),
    time=Time.FERTILITY,
    per=100,
)
MARITAL_LEVEL = Variable(
    "marital_level",
    Text("nivel de la fecundidad marital (M)", "level of marital fertility (M)"),
    Text("NIVEL M DE COALE-TRUSSELL, EJ. .85", "COALE-TRUSSELL LEVEL M, E.G. .85"),
    Text(
        "Fecundidad marital a los 20-24 años, como fracción de la natural. Lo habitual es de .6 a 1; "
        "fucaraccio fit la estima.",
        "Marital fertility at ages 20-24, as a fraction of natural fertility. It is usually from .6 to 1; "
        "fucaraccio fit estimates it.",
    ),
    (0, 2),
    time=Time.FERTILITY,
    revised=True,
)
MARITAL_CONTROL = Variable(
    "marital_control",
    Text("control por edad (m)", "control by age (m)"),
    Text("GRADO DE CONTROL m DE COALE-TRUSSELL, EJ. .6", "COALE-TRUSSELL DEGREE OF CONTROL m, E.G. .6"),
    Text(
        "Cuánto cae la fecundidad marital con la edad respecto de la natural. Bajo .2 no hay control; "
        "1 o más es un control muy difundido.",
        "How far marital fertility falls below natural fertility with age. Under .2 there is no control; "
        "1 or more is widespread control.",
    ),
    (-1, 5),
    time=Time.FERTILITY,
    revised=True,
)
TFR = Variable(
    "tfr",
    Text("tasa global de fecundidad", "total fertility rate"),
    Text("TASA GLOBAL DE FECUNDIDAD, HIJOS POR MUJER", "TOTAL FERTILITY RATE, CHILDREN PER WOMAN"),
    Text(
        "Hijos que tendría una mujer con las tasas de ese momento. Lo habitual es de 1.2 a 7.5; "
        "el reemplazo es cerca de 2.1.",
        "The children a woman would have at that time's rates. It is usually from 1.2 to 7.5; replacement is near 2.1.",
    ),
    (0, 15),
    time=Time.FERTILITY,
    revised=True,
)
ASFR = Variable(
    "asfr",
    Text("tasa de fecundidad por edad", "fertility rate by age"),
    Text("TASAS DE FECUNDIDAD POR EDAD, POR MUJER", "FERTILITY RATES BY AGE, PER WOMAN"),
    Text(
        "Nacimientos anuales por mujer de esa edad; la cúspide suele ser de .08 a .35. Puede dar el nombre "
        "de una simulación (latin-america, o la suya) para usar sus tasas.",
        "Yearly births per woman of that age; the peak is usually from .08 to .35. You may give the name "
        "of a simulation (latin-america, or your own) to use its rates.",
    ),
    (0, 1),
    time=Time.FERTILITY,
    ages=FERTILE_AGES,
    per=1000,
    revised=True,
)
FERTILITY_FACTOR = Variable(
    "fertility_factor",
    Text("factor de fecundidad", "fertility factor"),
    Text("FACTORES DE CORRECCION DE LA FECUNDIDAD", "CORRECTION FACTORS FOR FERTILITY"),
    Text(
        "Tasa observada dividida por la del modelo, en ese grupo de edad. Vale para todas las fechas. "
        "1 no corrige; lo habitual es de .3 a 2.",
        "The observed rate divided by the model's, in that age group. It holds at every date. "
        "1 corrects nothing; it is usually from .3 to 2.",
    ),
    (0, 10_000),  # calibration needs large ones where the model has few births
    ages=FERTILE_AGES,
)
INFANT_MORTALITY = Variable(
    "infant_mortality",
    Text("mortalidad infantil", "infant mortality"),
    Text("MORTALIDAD INFANTIL", "INFANT MORTALITY"),
    Text(
        "Probabilidad de morir antes de cumplir un año, ambos sexos, en el quinquenio que empieza ese año. "
        "Elige la tabla de vida. 45 por mil se escribe .045; lo habitual es de .012 a .15.",
        "The probability of dying before age 1, both sexes, in the five years that start then. "
        "It chooses the life table. 45 per thousand is written .045; it is usually from .012 to .15.",
    ),
    (0.001, 0.4),
    bounds_1988=(0.01119, 0.39278),
    time=Time.PERIOD,
    per=1000,
)
# Asked instead of infant mortality, and stored as it.
SURVIVAL_TO_1 = INFANT_MORTALITY._replace(
    key="survival_to_1",
    label=Text("sobrevivencia hasta la edad 1", "survival to age 1"),
    help=Text(
        "Uno menos la mortalidad infantil, ambos sexos, en el quinquenio que empieza ese año. "
        "Elige la tabla de vida. Lo habitual es de .85 a .988.",
        "One minus infant mortality, both sexes, in the five years that start then. "
        "It chooses the life table. It is usually from .85 to .988.",
    ),
    bounds=(0.6, 0.999),
    bounds_1988=(0.60722, 0.98881),
    per=100,
)
E0 = Variable(
    "e0",
    Text("esperanza de vida al nacer", "life expectancy at birth"),
    Text("ESPERANZA DE VIDA AL NACER", "LIFE EXPECTANCY AT BIRTH"),
    Text(
        "Años de vida media en el quinquenio que empieza ese año. Hoy suele ser de 60 a 87, y unos 5 años "
        "más en las mujeres.",
        "Mean length of life in the five years that start then. Today it is usually from 60 to 87, and "
        "some 5 years more for women.",
    ),
    (20, 95),
    time=Time.PERIOD,
    by_sex=True,
    revised=True,
)
MX = Variable(
    "mx",
    Text("tasa de mortalidad m(x)", "death rate m(x)"),
    Text("TASAS CENTRALES DE MORTALIDAD M(X)", "CENTRAL DEATH RATES M(X)"),
    Text(
        "Defunciones anuales por persona de ese sexo y edad: cerca de .001 a los 20 años y de .05 a los 75.",
        "Yearly deaths per person of that sex and age: near .001 at age 20 and .05 at 75.",
    ),
    (0, 6),  # among a handful of very old people, a year's deaths may outnumber those alive at its middle
    time=Time.PERIOD,
    by_sex=True,
    ages=LIFE_TO_100,
    ragged=True,
    per=1000,
    revised=True,
)
QX = MX._replace(
    key="qx",
    label=Text("probabilidad de morir q(x)", "probability of dying q(x)"),
    prompt=Text("PROBABILIDADES DE MORIR Q(X)", "PROBABILITIES OF DYING Q(X)"),
    help=Text(
        "Probabilidad de morir dentro del grupo de edad: cerca de .005 a los 20 años y de .25 a los 75. "
        "En el grupo abierto es 1.",
        "The probability of dying within the age group: near .005 at age 20 and .25 at 75. In the open group it is 1.",
    ),
    bounds=(0, 1),
)
STANDARD_MX = MX._replace(
    key="standard_mx",
    label=Text("m(x) de la tabla estándar", "m(x) of the standard table"),
    prompt=Text("TASAS M(X) DE SU TABLA ESTANDAR", "RATES M(X) OF YOUR STANDARD TABLE"),
    time=Time.NONE,
    shared=True,
)
STANDARD_QX = QX._replace(
    key="standard_qx",
    label=Text("q(x) de la tabla estándar", "q(x) of the standard table"),
    prompt=Text("PROBABILIDADES Q(X) DE SU TABLA ESTANDAR", "PROBABILITIES Q(X) OF YOUR STANDARD TABLE"),
    time=Time.NONE,
    shared=True,
)
SURVIVAL_FACTOR = Variable(
    "survival_factor",
    Text("factor de supervivencia", "survival factor"),
    Text(
        "FACTORES DE CORRECCION DE LAS RELACIONES DE SUPERVIVENCIA",
        "CORRECTION FACTORS FOR THE SURVIVAL RATIOS",
    ),
    Text(
        "Relación de supervivencia observada dividida por la del modelo. Vale para todos los quinquenios, y "
        "el producto no puede pasar de 1. Lo habitual es de .95 a 1.02.",
        "The observed survival ratio divided by the model's. It holds in every period, and the product "
        "cannot pass 1. It is usually from .95 to 1.02.",
    ),
    (0, 10),
    by_sex=True,
    ages=RATIO_AGES,
    per=100,
)
SEX_RATIO_AT_BIRTH = Variable(
    "sex_ratio_at_birth",
    Text("masculinidad al nacer", "sex ratio at birth"),
    Text("MASCULINIDAD AL NACER: NINOS POR NINA, EJ. 1.05", "SEX RATIO AT BIRTH: BOYS PER GIRL, E.G. 1.05"),
    Text(
        "Niños nacidos por cada niña. Lo habitual es de 1.03 a 1.06.",
        "Boys born for each girl. It is usually from 1.03 to 1.06.",
    ),
    (0.5, 2),
    time=Time.PERIOD,
    per=100,
    revised=True,
)
NET_MIGRATION = Variable(
    "net_migration",
    Text("migración neta", "net migration"),
    Text("MIGRACION NETA, PERSONAS EN EL QUINQUENIO", "NET MIGRATION, PEOPLE IN THE PERIOD"),
    Text(
        "Inmigrantes menos emigrantes en los cinco años; negativa si sale más gente de la que entra. "
        "Rara vez pasa del 5% de la población.",
        "Immigrants minus emigrants over the five years; negative if more leave than arrive. "
        "It seldom passes 5% of the population.",
    ),
    (-MOST_PEOPLE, MOST_PEOPLE),
    time=Time.PERIOD,
    people=True,
    revised=True,
)
NET_MIGRATION_BY_AGE = NET_MIGRATION._replace(
    key="net_migration_by_age", column="net_migration", by_sex=True, ages=TO_100
)
NET_MIGRATION_BY_SEX = NET_MIGRATION_BY_AGE._replace(key="net_migration_by_sex", ages=None)
SINGLE_AGE_POPULATION = POPULATION_BY_AGE._replace(
    key="population_by_single_age",
    column="",
    label=Text("población por edad simple", "population by single age"),
    ages=SINGLE_AGES,
)
PREVIOUS_POPULATION = POPULATION_BY_AGE._replace(
    key="previous_population",
    column="",
    label=Text("población del censo anterior", "population at the earlier census"),
    prompt=Text("POBLACION DEL CENSO ANTERIOR", "POPULATION AT THE EARLIER CENSUS"),
    revised=True,
)
PREVIOUS_YEAR = Variable(
    "previous_year",
    Text("año del censo anterior", "year of the earlier census"),
    Text("ANO DEL CENSO ANTERIOR", "YEAR OF THE EARLIER CENSUS"),
    Text("De 5 a 15 años antes del inicial.", "From 5 to 15 years before the first."),
    (1000, 3000),
    shared=True,
    revised=True,
)
# Held in a run's `targets`, since they go by any area and year.
TARGET_POPULATION = PREVIOUS_POPULATION._replace(
    key="target_population", label=Text("población meta", "target population"), time=Time.DATE
)
SURVIVORS = MX._replace(
    key="survivors",
    label=Text("sobrevivientes l(x)", "survivors l(x)"),
    prompt=Text("SOBREVIVIENTES L(X) DE LA TABLA DE VIDA", "SURVIVORS L(X) OF THE LIFE TABLE"),
    help=Text(
        "Cuántos llegan a la primera edad del grupo, de cualquier número de nacidos: 100000, 1000 o 1.",
        "How many reach the group's first age, out of any number born: 100000, 1000 or 1.",
    ),
    bounds=(0, MOST_PEOPLE),
    per=0,
)
PERSON_YEARS = SURVIVORS._replace(
    key="person_years",
    label=Text("años vividos nLx", "years lived nLx"),
    prompt=Text("ANOS VIVIDOS NLX DE LA TABLA DE VIDA", "YEARS LIVED NLX OF THE LIFE TABLE"),
    help=Text(
        "Años que viven en ese grupo de edad 100000 nacidos, u otra potencia de diez. En el grupo abierto es T(x).",
        "The years lived in that age group by 100000 born, or another power of ten. In the open group it is T(x).",
    ),
)
DEATHS = MX._replace(
    key="deaths",
    label=Text("defunciones", "deaths"),
    prompt=Text("DEFUNCIONES DE UN ANO, POR EDAD", "A YEAR'S DEATHS, BY AGE"),
    help=Text(
        "Defunciones de ese sexo y edad en el año inicial, o el promedio anual de varios años. Si son pocas, se "
        "suavizan hacia el área mayor o el modelo.",
        "Deaths of that sex and age in the first year, or the yearly mean of several years. If they are few, they "
        "are smoothed toward the larger area or the model.",
    ),
    bounds=(0, MOST_PEOPLE),
    time=Time.NONE,
    people=True,
    per=0,
)
BIRTHS = DEATHS._replace(
    key="births",
    label=Text("nacimientos", "births"),
    prompt=Text("NACIMIENTOS DE UN ANO, POR EDAD DE LA MADRE", "A YEAR'S BIRTHS, BY THE MOTHER'S AGE"),
    help=Text(
        "Nacimientos de madres de esa edad en el año inicial, o el promedio anual de varios años.",
        "Births to mothers of that age in the first year, or the yearly mean of several years.",
    ),
    by_sex=False,
    ages=FERTILE_AGES,
    ragged=False,
)
MEAN_AGE = Variable(
    "mean_age_at_childbearing",
    Text("edad media de la fecundidad", "mean age at childbearing"),
    Text("EDAD MEDIA DE LA FECUNDIDAD, EJ. 27.5", "MEAN AGE AT CHILDBEARING, E.G. 27.5"),
    Text(
        "La media de las edades, ponderada por las tasas de fecundidad. Lo habitual es de 25 a 33 años.",
        "The mean of the ages, weighted by the fertility rates. It is usually from 25 to 33.",
    ),
    (20, 40),
    time=Time.FERTILITY,
    revised=True,
)
MIGRATION_RATE = Variable(
    "migration_rate",
    Text("tasa de migración neta", "net migration rate"),
    Text("TASA ANUAL DE MIGRACION NETA, POR MIL", "YEARLY NET MIGRATION RATE, PER 1000"),
    Text(
        "Inmigrantes menos emigrantes en un año, por cada mil habitantes. Rara vez sale de -20 a 20.",
        "Immigrants minus emigrants in a year, for each thousand people. It is seldom outside -20 to 20.",
    ),
    (-300, 300),
    time=Time.PERIOD,
    revised=True,
)

MIGRATION_RATE_BY_SEX = MIGRATION_RATE._replace(key="migration_rate_by_sex", column="migration_rate", by_sex=True)
MIGRATION_RATE_BY_AGE = MIGRATION_RATE_BY_SEX._replace(key="migration_rate_by_age", ages=TO_100)

# Observed data that are fitted, never stored in a run.
MARITAL_ASFR = ASFR._replace(key="marital_asfr", label=Text("tasa de fecundidad marital", "marital fertility rate"))
MARRIED_BY_AGE = EVER_MARRIED._replace(
    key="ever_married_by_age",
    column="ever_married",
    label=Text("proporción alguna vez casada", "proportion ever married"),
    ages=FERTILE_AGES,
)

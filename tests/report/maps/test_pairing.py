"""Which feature is which place. All places are invented."""

from hypothesis import given
from hypothesis import strategies as st

from fucaraccio.report.maps.pairing import pair
from fucaraccio.scenario.places import Places

PARENTS = {
    "Álamo": "Norte",
    "Boldo": "Norte",
    "Paz (Norte)": "Norte",
    "Cedro": "Sur",
    "Olmo": "Sur",
    "Paz (Sur)": "Sur",
}
CODES = dict(zip(PARENTS, ["01001", "01002", "01003", "02001", "02002", "02003"], strict=True))
NAMES = ["ALAMO", "BOLDO", "PAZ", "CEDRO", "OLMO", "PAZ"]
PROVINCES = ["NORTE"] * 3 + ["SUR"] * 3
IN_ORDER = {label: [row] for row, label in enumerate(PARENTS)}


def paired(places=None, **columns):
    rows = [dict(zip(columns, map(str, row), strict=True)) for row in zip(*columns.values(), strict=True)]
    places = places or Places(list(PARENTS), PARENTS, CODES, {})
    return {label: found for label, found in pair(rows, places).features.items() if label in places.groups}


def without(*labels):
    return {label: rows for label, rows in IN_ORDER.items() if label not in labels}


@given(st.permutations(range(6)))
def test_codes_pair_in_any_order_without_their_zeros(order):
    found = paired(a=[[1001, 1002, 1003, 2001, 2002, 2003][row] for row in order])
    assert found == {label: [order.index(row)] for row, label in enumerate(PARENTS)}


def test_a_code_may_be_split_over_two_fields():
    assert paired(mun=[1, 2, 3, 1, 2, 3], ent=[1, 1, 1, 2, 2, 2]) == IN_ORDER


def test_repeated_names_need_the_larger_area():
    assert paired(a=NAMES) == without("Paz (Norte)", "Paz (Sur)")
    assert paired(a=NAMES, b=PROVINCES) == IN_ORDER
    assert paired(a=NAMES, b=["NORTE"] * 3 + ["Provincia del Sur"] * 3) == IN_ORDER


def test_a_namesake_outside_the_run_is_not_taken():
    assert paired(a=[*NAMES, "OLMO"], b=[*PROVINCES, "ESTE"]) == IN_ORDER
    assert paired(a=[*NAMES[:4], "X", "PAZ", "OLMO"], b=[*PROVINCES, "ESTE"]) == without("Olmo")


def test_features_of_one_name_are_one_place_only_if_nothing_tells_them_apart():
    names = [*NAMES, "OLMO"]
    assert paired(a=names, FID=range(7), km=[f"{n}.5" for n in range(7)])["Olmo"] == [4, 6]
    assert "Olmo" not in paired(a=names, key="ABCDEFG")


def test_a_code_and_a_name_that_disagree_pair_nothing():
    names = ["BOLDO", "ALAMO", *NAMES[2:]]
    assert paired(a=names, b=PROVINCES, c=CODES.values()) == without("Álamo", "Boldo")


def test_codes_of_another_system_give_way_to_names():
    assert paired(a=NAMES, b=PROVINCES, c=list(CODES.values())[::-1]) == IN_ORDER


def test_row_numbers_are_not_codes():
    regions = Places(["A", "B", "C"], {}, {"A": "1", "B": "2", "C": "3"}, {})
    assert paired(regions, id=[1, 2, 3], OBJECTID=[3, 1, 2]) == {}
    assert paired(regions, id=[1, 2, 3], codregion=[2, 3, 1]) == {"A": [2], "B": [0], "C": [1]}
    assert paired(regions, a=[3, 1, 2], b=[2, 3, 1]) == {}


def test_provinces_are_not_taken_for_the_towns_that_they_are_named_after():
    parents = {
        "Norte": "Norte (Provincia)",
        "Sur": "Sur (Provincia)",
        "Álamo": "Norte (Provincia)",
        "Olmo": "Sur (Provincia)",
    }
    found = pair([{"name": "SUR"}, {"name": "NORTE"}], Places(list(parents), parents, {}, {})).features
    assert found == {"Sur (Provincia)": [0], "Norte (Provincia)": [1]}


def test_a_finer_file_serves_by_the_field_of_the_runs_level():
    assert paired(Places(["Norte", "Sur"], {}, {}, {}), a=NAMES, b=PROVINCES) == {"Norte": [0, 1, 2], "Sur": [3, 4, 5]}


def test_towns_are_not_taken_for_the_provinces_that_are_named_after_them():
    provinces = Places(["Álamo", "Cedro", "Olmo", "Valle"], {}, {}, {})
    assert paired(provinces, a=["ALAMO", "CEDRO", "OLMO", *"DEFGHIJ"]) == {}


def test_in_a_file_wider_than_the_run_a_repeated_name_is_a_doubt():
    towns = Places(["Álamo", "Cedro", "Olmo"], {}, {}, {})
    assert paired(towns, a=["ALAMO", "CEDRO", "OLMO", "OLMO", *"DEFGHIJ"]) == {"Álamo": [0], "Cedro": [1]}

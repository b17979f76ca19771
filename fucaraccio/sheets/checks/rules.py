"""The checks, in the order in which they speak."""

from fucaraccio.sheets.checks import double_counting, impossible, left_out, subjects
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.long.sums import counts_in
from fucaraccio.sheets.reading import Reading


def check(reading: Reading, entries: Entries, scales: dict[str, float]) -> None:
    """Raises an InputError, or a Doubt where a flag settles it, for the first rule that the table breaks."""
    for block in reading.blocks:
        left_out.no_column_of_people_is_lost(block)
        subjects.check(block, entries, is_told="variable" in reading.only)
        subjects.no_flow_is_a_rate(block, entries)
    is_long = all(block.is_long for block in reading.blocks)
    if not is_long:
        subjects.e0_is_at_birth(reading, entries)
        subjects.no_variant_is_a_place(reading, entries)
    impossible.sexes_have_one_unit(entries, scales)
    left_out.no_table_is_lost(reading, entries)
    left_out.sums_across_places_match(entries, scales)
    variables = counts_in(entries, scales)
    double_counting.namesakes_are_told_apart(entries, variables[0] if variables else None)
    for counts in variables:
        # Targets, births and deaths may be stated for an area and for its members: the census tells which is which.
        is_census = counts.variable in ("population", "previous_population")
        if is_census or not is_long:
            double_counting.no_group_is_a_sum(entries, counts)
        if is_census:
            double_counting.no_sex_has_strayed(entries, counts)
        if is_census and not is_long:
            double_counting.no_total_is_a_group(entries, counts)
            double_counting.no_group_is_anothers_total(entries, counts)
            double_counting.no_part_is_a_group(entries, counts)
            double_counting.no_group_is_indented_under_another(reading, entries, counts)
            double_counting.no_list_is_given_twice(entries, counts)
        for block in reading.blocks if is_census or not is_long else ():
            if block.having("level", "skip"):
                double_counting.no_levels_are_mixed(block, entries, counts)

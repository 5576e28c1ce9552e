"""The headings of a list, and their order."""

from resolvetools import bib, listing, outputs, resolve_page

from sphinxcontrib_refsection.records.results import ResolvedList

BIB = bib(
    a="year = 2021, volume = 10, author = {Ash, Zoe}",
    b="year = {in press}, volume = 9, author = {Berg, Al}",
    c="volume = 9",
    d="year = 2019, author = {Ash, Zoe}",
)


def groups(group_by, **options):
    [output] = outputs(
        resolve_page(BIB, listing(show_all=True, group_by=group_by, **options)), ResolvedList
    )
    return [
        (*group.headings, "".join(entry.key for entry in group.entries)) for group in output.groups
    ]


def test_years_to_come_are_the_latest_and_undated_works_are_last():
    assert [keys for _, keys in groups("year")] == ["d", "a", "b", "c"]
    assert groups("-date") == [("In press", "b"), ("2021", "a"), ("2019", "d"), ("No date", "c")]


def test_numbers_sort_by_value_and_works_without_a_heading_come_first():
    assert groups("volume") == [("", "d"), ("9", "bc"), ("10", "a")]


def test_people_sort_by_family_name():
    assert groups("author") == [("", "c"), ("Zoe Ash", "ad"), ("Al Berg", "b")]


def test_an_outer_heading_stands_only_above_its_first_group():
    assert groups("author, year")[1:3] == [("Zoe Ash", "2019", "d"), ("", "2021", "a")]


def test_a_lists_own_sorting_orders_its_groups():
    assert groups("volume", sorting="key") == [("", "d"), ("10", "a"), ("9", "bc")]

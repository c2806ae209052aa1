"""Habits of offices that could pass for something else. All figures are made up."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import demogteach as dt
from demogteach.io.tables.words.numbers import all_readings, readings

BODY = "0-4,81,40,41\n5+,810,400,410"


def males(table, measure="value"):
    return dt.by_age(table, measure, sex="male").to_dict()


@pytest.mark.parametrize("numbering", ["(2),(3),(4),(5)", "A,1,2,3", "1,8,9,10", "[1],[5],[6],[7]"])
def test_columns_may_be_numbered_from_anywhere(read, numbering):
    assert males(read(f"Age,Total,Male,Female\n{numbering}\n{BODY}")) == {0: 40, 5: 400}


def test_numbered_columns_above_numbered_rows(read):
    text = "Code,Age,Male,Female\n1,2,3,4\n1,0-4,40,41\n2,5+,400,410"
    assert males(read(text)) == {0: 40, 5: 400}


def test_small_figures_at_age_1_are_no_numbering(read):
    assert males(read("Age,Male,Female,Other\n1,7,8,9\n2-4,5,5,5\n5+,6,6,6")) == {1: 7, 2: 5, 5: 6}


def test_eighteen_ages_from_1_may_be_codes(read):
    with pytest.warns(dt.DataWarning, match="1 to 18 are read as single ages"):
        read("age,deaths\n" + "\n".join(f"{code},{100 + code}" for code in range(1, 19)))


@pytest.mark.parametrize("heading", ["Age (months)", "Edad en meses", "Age in days"])
def test_ages_in_months_do_not_pass_for_years(read, heading):
    text = f"{heading};Deaths\n0;50\n1-5;9\n6-11;5"
    with pytest.warns(dt.DataWarning, match="shorter unit"):
        read(text)
    table = read(text, age_labels=dict.fromkeys(["0", "1-5", "6-11"], "0"))
    assert table["deaths"].tolist() == [64]


@pytest.mark.parametrize(
    ("labels", "groups"),
    [
        ("0-1 1-4 5+", "0 1-4 5+"),
        ("0-1 2-4 5+", "0-1 2-4 5+"),
        ("0-4 5-9 +10", "0-4 5-9 10+"),
        ("0-4 5-9 10+\u00a01/", "0-4 5-9 10+"),
        ("0-4岁 5-9岁 10岁及以上", "0-4 5-9 10+"),
    ],
)
def test_spellings_of_ages(read, labels, groups):
    table = read("Age,Deaths\n" + "\n".join(f"{label},7" for label in labels.split(" ")))
    assert table["age_group"].tolist() == groups.split()


@pytest.mark.parametrize("label", ["No sabe", "N.D.", "Don't know/missing"])
def test_words_for_unknown_age(read, label):
    with pytest.warns(dt.DataWarning, match="unknown age .*deaths 3"):
        read(f"Age,Deaths\n0-4,1\n5+,20\n{label},3")


@pytest.mark.parametrize(
    ("unit", "scale"),
    [("(in lakhs)", 1e5), ("(in hundreds)", 100), ("\nUnit : Th. persons", 1e3), ("(ribu)", 1e3)],
)
def test_units_of_a_title(read, unit, scale):
    table = read(f"Population by age {unit}\nAge,Total,Male,Female\n{BODY}", rescale=True)
    assert males(table, "population") == {0: 40 * scale, 5: 400 * scale}


def test_a_rate_per_lakh(read):
    table = read("Age,Deaths per lakh population\n0-4,500\n5+,800", rescale=True)
    assert table["mx"].tolist() == pytest.approx([0.005, 0.008])


def test_a_unit_in_a_wordy_note_is_not_passed_over(read):
    with pytest.warns(dt.DataWarning, match="units={'population': 1000}"):
        read("Age,Population\n0-14,10.2\n15+,30.5\n* All are rounded and shown in '000")


def test_a_unit_that_may_hold_for_unknown_columns_is_asked_about(read):
    text = "Population by age (thousands)\nAge,North,South\n0-4,1,2\n5+,3,4"
    with pytest.warns(dt.DataWarning, match="not applied to north; south"):
        read(text, rescale=True)
    table = read(text, rescale=True, units={"north": 1000, "south": 1000})
    assert table["south"].tolist() == [2000, 4000]


def test_urban_and_rural_are_measures_with_the_unit_of_their_total(read):
    text = (
        "Population (thousands)\nAge,Total,,Urban,,Rural,\n,Male,Female,Male,Female,Male,Female\n"
        "0-4,3,7,1,3,2,4\n5+,30,70,10,30,20,40"
    )
    table = read(text, rescale=True)
    found = [males(table, name)[0] for name in ("population", "urban", "rural")]
    assert found == [3000, 1000, 2000]
    labelled = read(text, rescale=True, rows={2: "text"})
    assert dt.by_age(labelled, "population", sex="male", residence="Rural")[0] == 2000


def test_each_percentage_belongs_to_the_heading_before_it(read):
    table = read("Population\nAge,Male,%,Female,%\n0-4,300,30,400,40\n5+,700,70,600,60")
    assert males(table, "population") == {0: 300, 5: 700}
    assert males(table, "percent") == {0: 30, 5: 70}


@pytest.mark.parametrize("heading", ["Other", "Transgender", "Otro", "Autre"])
def test_other_beside_the_sexes_is_a_sex(read, heading):
    table = read(f"Age,Male,Female,{heading}\n0-4,500,490,2\n5+,50,49,1")
    assert dt.by_age(table, "value", sex="total").tolist() == [992, 100]


def test_other_beside_causes_is_no_sex(read):
    assert read("Age,Malaria,Other\n0-4,5,4\n5+,3,9")["other"].tolist() == [4, 9]


@pytest.mark.parametrize(
    "headings",
    ["Age,Total,Male / Hommes,Female / Femmes", "Age,Both,Male,Female\ngroup,sexes,,"],
)
def test_sexes_in_two_languages_or_on_two_lines(read, headings):
    clean = read(f"Age,Total,Male,Female\n{BODY}")
    pd.testing.assert_frame_equal(read(f"{headings}\n{BODY}"), clean)


def test_the_flag_of_a_year_is_no_measure(read):
    table = read("Age,2019 (r),2020 (e),2021\n0-14,100,98,97\n15+,300,301,303")
    assert dt.by_age(table, "value").loc[0].to_dict() == {2019: 100, 2020: 98, 2021: 97}


def test_a_subtotal_that_names_its_area(read):
    text = (
        "Region,Age,Deaths\nNorth,0-4,1\nNorth,5+,2\nTotal North,,3\n"
        "South,0-4,4\nSouth,5+,5\nSouth total,,{}"
    )
    assert read(text.format(9))["deaths"].tolist() == [1, 4, 2, 5]
    with pytest.raises(dt.DataError, match="row 7"):
        read(text.format(19))


def test_sexes_that_miss_their_total(read):
    with pytest.warns(dt.DataWarning, match="row 4 is 910, but the sexes add up to 810"):
        read("Deaths\nAge,Total,Male,Female\n0-4,82,40,41\n5+,910,400,410")


def test_unnamed_figures_must_add_up_only_if_most_of_them_do(read):
    with pytest.warns(dt.DataWarning, match="row 4 is 910, but the sexes add up to 810"):
        read("Age,Total,Male,Female\n0-4,81,40,41\n5-9,61,30,31\n10+,910,400,410")
    years_left = read("Age,Total,Male,Female\n0-4,71,69,73\n5-9,67,65,69\n10+,62,60,64")
    assert dt.by_age(years_left, "value", sex="total").tolist() == [71, 67, 62]


@pytest.mark.parametrize(
    ("title", "scales"),
    [
        ("Population, municipality 1000", {}),
        ("Population, AREA # 000", {}),
        ("Population, District 1000 Eastern", {}),
        ("Population, towns of over 1,000", {}),
        ("Population, towns of 1000 or more", {}),
        ("Population, towns under 10 000", {}),
        ("Population, towns of 10 000", {}),
        ("Population, in units of 1000", {"population": 1000}),
        ("Population, district 1000, in thousands", {"population": 1000}),
        ("Population by district (1000)", {"population": 1000}),
        ("Population by district, 1000", {"population": 1000}),
        ("Population by region 1000 persons", {"population": 1000}),
        ("Population, ages 0 and over 1000 persons", {"population": 1000}),
        ("Population, unit 1000", {"population": 1000}),
    ],
)
def test_a_code_or_a_size_in_the_title_is_not_a_unit(read, title, scales):
    assert read(f'"{title}"\n\nage,population\n0-4,5\n5+,70').attrs["scales"] == scales


@pytest.mark.parametrize(
    ("text", "word", "meaning", "column", "figures"),
    [
        ("Umri,Watu\n0-4,1\n5-9,3\n10+,5\nJumla,9", "Jumla", "total", "watu", [1, 3, 5, 9]),
        (
            "Area,F_00_04,M_00_04,F_05_19,M_05_19,F_adult,M_adult\nA,1,2,3,4,5,6",
            "adult",
            "20+",
            "m_05_19",
            [4],
        ),
    ],
)
def test_a_table_with_an_unknown_word_among_its_ages_opens(
    read, text, word, meaning, column, figures
):
    with pytest.warns(dt.DataWarning) as doubts:
        assert read(text)[column].tolist() == figures
    assert f"age_labels={{{word!r}" in str(doubts[0].message)
    assert read(text, age_labels={word: meaning})["age"].nunique() == 3


@given(st.lists(st.text("0123456789.,- e", max_size=8) | st.floats(0, 1e6), max_size=8))
def test_cells_read_together_as_they_do_alone(cells):
    together = all_readings(np.array(cells, dtype=object)).T
    for cell, found in zip(cells, together, strict=True):
        assert tuple(None if math.isnan(x) else x for x in found) == readings(cell)

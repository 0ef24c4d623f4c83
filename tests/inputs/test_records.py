import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.records import FILES, GAL, STEP, cosmos, saved
from tests.support.refusal import SEEDED, refusal
from towerpier.errors import InputError
from towerpier.inputs.records import read_record

FORMS = {
    "as written": lambda text: text,
    "upper case": str.upper,
    "lower case": str.lower,
    "crlf and blank rows": lambda text: text.replace("\n", "\r\n\r\n"),
    "extra header line": lambda text: "Saved for the bridge project\n" + text,
}


def timed(times, heading=""):
    return heading + "".join(f"{time} {(-1) ** i * 0.5}\n" for i, time in enumerate(times))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_motion_that_was_written(tmp_path, name, form):
    first, *_ = read_record(saved(tmp_path, FORMS[form](FILES[name]), "cp932"))
    np.testing.assert_allclose(first.acceleration, GAL / 100, rtol=1e-7)
    assert (first.time_step, first.vertical) == (pytest.approx(STEP), False)


@pytest.mark.parametrize(
    ("text", "vertical"),
    [
        (FILES["jma"], [False, False, True]),
        (FILES["csmip"], [False, True]),
        (FILES["peer"] + FILES["peer"].replace(", 90", ", UP (CUE)"), [False, True]),
        (FILES["knet"] + FILES["knet"].replace("N-S", "6"), [False, True]),
        (FILES["esm"].replace("HNE", "HNZ") + FILES["esm"], [True, False]),
        (cosmos() + cosmos("velocity", "cm/sec") + cosmos(azimuth=400), [False, True]),
        ("n,t,x (g),vel (cm/s),z (g)\n1,0,1,2,3\n2,0.5,0,0,0\n", [False, True]),
        ("units: g\ntime,L,V,T\n0,1,2,3\n0.5,0,0,0\n", [False, True, False]),
    ],
    ids=range(8),
)
def test_components_come_in_file_order(tmp_path, text, vertical):
    assert [motion.vertical for motion in read_record(saved(tmp_path, text))] == vertical


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("A\nB\nIN UNITS OF CM/SEC/SEC. X\n3 0.02 NPTS, DT\n.1E+03-.25D+03 0.5E+02 0.0\n", {}),
        ("3 POINTS OF ACCEL DATA EQUALLY SPACED AT .020 SEC. (UNITS: M/SEC/SEC)\n1 -2.5 .5", {}),
        ("1\n-2.5\n0.5\n", {"unit": "m/s2", "time_step": 0.02}),
        ("1,0\n-2,5\n0,5\n", {"unit": "m/s2", "time_step": "20 ms"}),
        ("1 100\n2 -250\n3 50\n", {"unit": "gal", "time_step": 0.02}),
        ("5.00 100\n5.02 -250\n5.04 50\n", {"unit": "gal"}),
        ("# NPTS=3, dt = 0.02 s, units: gal\n100\n-250\n50\n", {}),
        ("Made up (2000/1/1), dt = 0.02 s\n100\n-250\n50\n", {"unit": "gal"}),
        ("acc (gal),time\n100,0\n-250,0.02\n50,0.04\n", {}),
        ("Kobe 1995\n0 100\n0.02 -250\n0.04 50\n", {"unit": "gal"}),
        ("Time;Acc\nms;gal\n0;100\n20;-250\n40;50\n", {"unit": "cm/s^2", "time_step": 0.02}),
    ],
)
def test_other_layouts(tmp_path, text, given):
    (motion,) = read_record(saved(tmp_path, text), **given)
    assert motion.acceleration == pytest.approx([1, -2.5, 0.5])
    assert motion.time_step == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("step", "form"), [(1 / 128, ".3f"), (1 / 256, ".3f"), (0.005, ".2f"), (1 / 60, ".4g")]
)
def test_rounded_times_give_the_true_step(tmp_path, step, form):
    text = timed(format(i * step, form) for i in range(2000))
    assert read_record(saved(tmp_path, text), "g")[0].time_step == pytest.approx(step, rel=6e-4)


def test_cosmos_uses_the_raw_step_only_if_it_fits_the_length(tmp_path):
    assert read_record(saved(tmp_path, cosmos(step_ms=-999, raw_step=0.1)))[0].time_step == 0.1
    assert "give the time step" in refusal(read_record, saved(tmp_path, cosmos(step_ms=-999)))


HUNDREDTHS = [f"{i / 100:.2f}" for i in range(1000)]
REFUSED = [
    (FILES["peer"].replace("ACCELERATION", "VELOCITY"), {}, "line 3: holds velocity"),
    (FILES["peer"].replace("OF G", "OF CM"), {}, "line 3: holds displacement"),
    (
        FILES["esm"].replace(": ACCELERATION", ": ACCELERATION RESPONSE SPECTRUM"),
        {},
        "line 8: holds",
    ),
    (cosmos("velocity", "cm/sec"), {}, "line 1: holds velocity"),
    (cosmos(unit="counts"), {}, '"counts" is not a unit of acceleration'),
    ("t,vel\n0,1\n0.1,2\n", {"unit": "g"}, "line 1: holds velocity"),
    ("Ground velocity at the site\n0 1\n0.1 2\n", {"unit": "g"}, "line 1: holds velocity"),
    ("Made up, PGA 0.3 g\n0.3\n-0.1\n", {"time_step": 0.1}, "give the unit"),
    ("time\n0\n0.1\n", {"unit": "g", "time_step": 0.1}, "line 1: holds only times"),
    ("t,x (g),t,y (g)\n0,1,0,1\n0.1,0,0.2,0\n", {}, "time columns differ"),
    (FILES["csmip"].replace("of accel", "of", 1), {}, "line 1: this channel has no"),
    ("Period,Sa (g)\n0,1\n0.1,2\n", {}, "line 1: holds a spectrum"),
    (FILES["peer"].replace("  10,", "  11,"), {}, "line 7: the file is short"),
    (FILES["peer"].replace("  10,", "   9,"), {}, "line 7: holds more than the 9"),
    (FILES["peer"].replace("  10,", "9" * 9 + ","), {}, "line 4: a record must have from 2 to"),
    (FILES["peer"].replace(".1000 SEC", "0 SEC"), {}, "line 4: DT must be a number greater"),
    (FILES["knet"].replace("(s)  1", "(s)  2"), {}, "line 10: the file is short"),
    (FILES["csmip"][: FILES["csmip"].rindex("Peak")], {}, "line 11: this channel has no"),
    (FILES["esm"].replace("12.500000", "NaN"), {}, "line 11: holds a value that is not a finite"),
    (FILES["jma"] + "0.1,0", {}, "line 18: has 2 values"),
    (timed(HUNDREDTHS[:500] + HUNDREDTHS[501:]), {"unit": "g"}, "line 501: the time column is"),
    (timed(HUNDREDTHS[:500] + HUNDREDTHS[499:]), {"unit": "g"}, "line 501: the time column is"),
    (timed(HUNDREDTHS[:500] + HUNDREDTHS[500::2]), {"unit": "g"}, "uneven"),
    (timed([0, 0.02, 0.04, 0.07, 0.08, 0.1]), {"unit": "g"}, "line 4: the time column is uneven"),
    (timed([0, 10, 20]), {"unit": "g"}, "hardly seconds"),
    ("1\n-2\n", {}, "give the unit (such as --unit g) and time step"),
    ("1 2 3 4 5\n0 1 0 1 0\n", {"unit": "g", "time_step": 0.1}, "one record written across"),
    ("2\n0.5\n-0.5\n", {"unit": "g", "time_step": 0.1}, "line 1: this looks like the number"),
    ("0.5\n#N/A\n-0.5\n", {"unit": "g", "time_step": 0.1}, "line 2: expected a number"),
    (FILES["peer"], {"unit": "gal"}, "line 3: the file is in G, not in the unit given"),
    (FILES["columns"], {"time_step": 0.02}, "time step is 0.1 s, not the 0.02 s given"),
]


@pytest.mark.parametrize(("text", "given", "cause"), REFUSED, ids=[row[2] for row in REFUSED])
def test_refusals_name_file_line_and_cause(tmp_path, text, given, cause):
    path = saved(tmp_path, text)
    message = refusal(read_record, path, **given)
    assert message.startswith(f"{path}: ")
    assert cause in message


@SEEDED
@given(
    st.lists(st.floats(-9, 9).map(lambda x: round(x, 4)), min_size=3, max_size=9),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("  ", ","), (" ", "."), (", ", ".")]),
    st.sampled_from(["", "A title\n\n", "# a comment\n"]),
)
def test_any_columns_read_back(tmp_path, values, marks, title):
    rows = [(f"{i * 0.02:.2f}", str(value)) for i, value in enumerate(values)]
    lines = [marks[0].join(cell.replace(".", marks[1]) for cell in row) for row in rows]
    (motion,) = read_record(saved(tmp_path, title + "\n".join(lines)), "m/s^2")
    assert (motion.acceleration.tolist(), motion.time_step) == (values, 0.02)


@SEEDED
@given(
    st.sampled_from(list(FILES)),
    st.integers(0, 3000),
    st.sampled_from([0, 1, 5, 9999]),
    st.text('09.,;-e \n"x', max_size=4) | st.sampled_from(["1e308", "nan", "9" * 400]),
)
def test_any_damage_gives_a_finite_record_or_one_line(tmp_path, name, place, lost, inserted):
    start = place % len(FILES[name])
    text = FILES[name][:start] + inserted + FILES[name][start + lost :]
    try:
        motions = read_record(saved(tmp_path, text))
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert motions
        assert all(np.isfinite(m.acceleration).all() and m.time_step > 0 for m in motions)

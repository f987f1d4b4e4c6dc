//! QPS files, in and out.

use pickands_solvers::qps::{self, Fault, WriteError};
use pickands_solvers::{Instance, Solver};

use crate::common::*;

/// The least of (x - 1)^2 + (y - 2)^2 + xy with x + y <= 1 and x, y >= 0 is 2, at (0, 1).
const SMALL: &str = "\
NAME small
ROWS
 N cost
 L sum
COLUMNS
 x cost -2 sum 1
 y cost -4 sum 1
RHS
 rhs sum 1 cost -5
QUADOBJ
 x x 2
 x y 1
 y y 2
ENDATA
";

fn read(text: &str) -> Instance {
    qps::read(text.as_bytes()).unwrap_or_else(|error| panic!("{error}, in\n{text}"))
}

fn optimum(instance: &Instance) -> (Vec<f64>, f64) {
    let solution = solve(&Solver::Auto, &instance.problem, &instance.target).unwrap();
    (solution.x.clone(), instance.objective(&solution))
}

#[test]
fn every_spelling_gives_the_same_problem() {
    let small = read(SMALL);
    let (x, objective) = optimum(&small);
    assert_close(&[x[0], x[1], objective], &[0.0, 1.0, 2.0], 1e-12, "small");
    let fixed = "\
NAME          small
* Names may hold blanks, and a set needs none.
ROWS
 N  THE COST
 L  A SUM
COLUMNS
    X 1       THE COST           -2.   A SUM               1.
    X 2       THE COST       -.4D+01   A SUM               1.
RHS
              A SUM               1.   THE COST           -5.
QUADOBJ
    X 1       X 1                 2.   X 2                 1.
    X 2       X 2                 2.
ENDATA";
    for text in [
        fixed.into(),
        SMALL.replace("QUADOBJ", "QMATRIX").replace(" x y 1\n", " x y 1\n y x 1\n"),
        SMALL.replace("QUADOBJ", "QSECTION cost").replace(" x y 1", " y x 1"),
        format!("\u{feff}{}", SMALL.replace('\n', "\r\n\r\n").replace(' ', "\t")),
        SMALL.replace("\n ", "\n").replace("rhs ", "").replace("ROWS", "rows"),
        SMALL.replace(" L sum", " N spare\n L sum $ a comment").replace("RHS", " x spare 9\nRHS"),
        SMALL.replace("ROWS", "OBJSENSE\n MIN\nOBJNAME cost\nROWS\n N spare"),
    ] {
        assert_eq!(read(&text), small, "{text}");
    }
}

#[test]
fn a_maximum_is_reported_as_one() {
    let negated = SMALL
        .replace("cost -", "cost ")
        .replace("x 2", "x -2")
        .replace("y 1", "y -1")
        .replace("y 2", "y -2");
    let instance = read(&negated.replace("ROWS", "OBJSENSE MAX\nROWS"));
    assert_close(&[optimum(&instance).1], &[-2.0], 1e-12, "maximum");
    assert_eq!(read(&qps::write(&instance).unwrap()), instance);
}

#[test]
fn each_kind_of_bound_has_its_meaning_and_is_written_back() {
    const NONE: f64 = f64::INFINITY;
    for (lines, expected) in [
        ("", (0.0, NONE)),
        (" LO b x -3\n", (-3.0, NONE)),
        (" UP b x 3\n", (0.0, 3.0)),
        (" UP x -3\n", (-NONE, -3.0)),
        (" UP b x -3\n LO b x -4\n", (-4.0, -3.0)),
        (" FX b x 2.5\n", (2.5, 2.5)),
        (" FR b x\n", (-NONE, NONE)),
        (" MI b x 0\n", (-NONE, NONE)),
        (" MI x\n UP x 1\n", (-NONE, 1.0)),
        (" UP b x 1\n PL b x\n", (0.0, NONE)),
        (" LO b x -1e30\n UP b x Inf\n", (-NONE, NONE)),
    ] {
        let instance = read(&SMALL.replace("QUADOBJ", &format!("BOUNDS\n{lines}QUADOBJ")));
        let constraints = instance.problem.constraints();
        assert_eq!((constraints.lower()[0], constraints.upper()[0]), expected, "{lines}");
        assert_eq!(read(&qps::write(&instance).unwrap()), instance, "{lines}");
    }
}

#[test]
fn a_range_gives_a_row_its_other_end() {
    for (sense, range, ends) in [
        ("G", 2, [5.0, 7.0]),
        ("G", -2, [5.0, 7.0]),
        ("L", 2, [3.0, 5.0]),
        ("L", -2, [3.0, 5.0]),
        ("E", 2, [5.0, 7.0]),
        ("E", -2, [3.0, 5.0]),
        ("G", 0, [5.0, 5.0]),
    ] {
        // The nearest point to one far below, and to one far above.
        let nearest = [100, -100].map(|cost| {
            let text = format!(
                "ROWS\n N c\n {sense} r\nCOLUMNS\n x c {cost} r 1\nRHS\n b r 5\nRANGES\n b r {range}\nQUADOBJ\n x x 1\nENDATA"
            );
            optimum(&read(&text)).0[0]
        });
        assert_close(&nearest, &ends, 1e-12, (sense, range));
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    let name = String::from;
    for (old, new, line, fault) in [
        ("ENDATA\n", "", 13, Fault::CutShort),
        (" y cost", " M 'MARKER' 'INTORG'\n y cost", 7, Fault::NotContinuous),
        ("QUADOBJ", "BOUNDS\n BV b x\nQUADOBJ", 11, Fault::NotContinuous),
        ("-4 sum", "-4 total", 7, Fault::UnknownRow(name("total"))),
        ("rhs sum", "rhs s\u{1b}m", 9, Fault::UnknownRow(name("s?m"))),
        (" x y 1", " x z 1", 12, Fault::UnknownColumn(name("z"))),
        (" x y 1", " x y 3", 13, Fault::NotConvex(name("y"))),
        (" x x 2", " x x -2", 11, Fault::NotConvex(name("x"))),
        ("ROWS", "OBJSENSE MAX\nROWS", 12, Fault::NotConvex(name("x"))),
        ("QUADOBJ", "QMATRIX", 12, Fault::Asymmetric(name("x"), name("y"))),
        (" y y", " y x 1\n y y", 13, Fault::RepeatedEntry(name("y"), name("x"))),
        ("RHS", " x sum 2\nRHS", 8, Fault::RepeatedEntry(name("x"), name("sum"))),
        (" L sum", " L sum\n G sum", 5, Fault::RepeatedRow(name("sum"))),
        ("QUADOBJ", " other sum 2\nQUADOBJ", 10, Fault::SecondSet(name("other"))),
        ("cost -4", "cost NaN", 7, Fault::NotANumber(name("NaN"))),
        ("cost -4", "cost 1e999", 7, Fault::NotANumber(name("1e999"))),
        ("QUADOBJ", "BOUNDS\n LO b x 2\n UP b x 1\nQUADOBJ", 12, Fault::NoValue(name("x"))),
        ("rhs sum 1", "rhs sum -1e30", 9, Fault::NoValue(name("sum"))),
        ("QUADOBJ", "QCMATRIX sum", 10, Fault::UnsupportedSection(name("QCMATRIX"))),
        ("QUADOBJ", "QSECTION sum", 10, Fault::UnsupportedSection(name("QSECTION"))),
        ("QUADOBJ", "QUADS", 10, Fault::UnknownSection(name("QUADS"))),
        ("NAME small", "year,a,b", 1, Fault::UnknownSection(name("year,a,b"))),
    ] {
        let error = qps::read(SMALL.replace(old, new).as_bytes()).unwrap_err();
        assert_eq!((error.line, error.fault), (line, fault), "{new}");
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_as_cut_short() {
    for length in (0..SMALL.len() - 1)
        .filter(|length| !(1..15).contains(length) || SMALL[..*length].ends_with('\n'))
    {
        let error = qps::read(&SMALL.as_bytes()[..length]).unwrap_err();
        assert_eq!(
            (error.line, error.fault),
            (SMALL[..length].lines().count().max(1), Fault::CutShort)
        );
    }
}

#[test]
fn too_many_columns_are_refused_at_the_first_one_too_many() {
    let columns: String = (0..20_000).map(|column| format!(" x{column} c 1\n")).collect();
    let error = qps::read(format!("ROWS\n N c\nCOLUMNS\n{columns}ENDATA").as_bytes()).unwrap_err();
    assert_eq!((error.line, error.fault), (5004, Fault::TooLarge { what: "columns", limit: 5000 }));
}

#[test]
fn a_sieves_problem_keeps_its_optimum_or_is_refused_for_its_blocks() {
    for sieve in small_sieves() {
        let (problem, target) = rough_problem(&sieve);
        let blocks = problem.constraints().blocks().len();
        let instance = Instance::new("a name\nENDATA", problem, target);
        let text = qps::write(&instance);
        if sieve.name() == "bernstein" && sieve.dimension() > 2 {
            assert_eq!(text, Err(WriteError::Semidefinite { blocks }));
        } else {
            assert_close(
                &[optimum(&read(&text.unwrap())).1],
                &[optimum(&instance).1],
                1e-10,
                sieve.name(),
            );
        }
    }
}

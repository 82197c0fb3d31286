//! Release 1 of the Rust API: every public item.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use rankdrop::{
    BigInt, Bounds, Coefficient, Completeness, ComplexPoint, ComplexPoints, Coordinate, Error, ErrorKind, Estimate,
    Form, Fraction, Method, Monitor, Multiplicity, Options, Polynomial, Problem, ProblemBuilder, Progress, RealPoint,
    RealPoints, Report, Result, Solution, Start, bounds, complex_points, real_points, solve, verify,
};

macro_rules! data {
    ($name:literal) => {
        include_str!(concat!("data/", $name, ".json"))
    };
}

macro_rules! implement {
    ($($($kind:ty),+: [$($traits:tt)+];)+) => {$({
        fn holds<T: Clone + Debug + Send + Sync + 'static + $($traits)+>() {}
        $(holds::<$kind>();)+
    })+};
}

fn big<const N: usize>(numbers: [i64; N]) -> [BigInt; N] {
    numbers.map(BigInt::from)
}

fn around([low, high]: &[Fraction; 2], value: i64, bits: u32) -> bool {
    let [a, b, c, d] = [low.numerator(), low.denominator(), high.numerator(), high.denominator()];
    a <= &b * value
        && &d * value <= c
        && (c * &b - a * &d) << bits <= b * d
        && (low.to_f64() - value as f64).abs() < 1e-12
}

fn saved(problem: &str, result: &str) -> Result<Solution> {
    let solution = Solution::from_json(result)?;
    verify(&Problem::from_json(problem)?, &solution, &Options::new()).map(|()| solution)
}

fn kind<T: Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn main() -> Result<(), Error> {
    implement! {
        Method, Start, Form, Completeness: [Copy + Eq + Hash + Display + std::str::FromStr<Err = Error>];
        ErrorKind: [Copy + Eq + Hash];
        Error: [Eq + std::error::Error];
        Fraction: [Ord + Display];
        Solution, RealPoints, Report: [Eq + Display];
        Problem, Coordinate, Multiplicity, RealPoint: [Eq];
        Bounds: [PartialEq + Display];
        ComplexPoint, ComplexPoints: [PartialEq];
        Estimate, Progress, Report: [Copy + PartialEq];
        Options, Monitor, Progress: [Default];
        Coefficient: [From<i32> + From<i64> + From<u32> + From<u64> + From<BigInt>];
        Polynomial: [From<String> + From<&'static str>];
        ProblemBuilder: [Sized];
    }
    let default = Options::default();
    let line = Polynomial::from_terms([Coefficient::fraction(1, 3), (-1).into()], [0, 1, 1, 0]);
    let builder = Problem::builder(["x", "y"]).matrix([["x^2 - 2".into(), line]]).weights([1, 2]);
    let problem = builder.build()?;
    assert!(problem.variables() == ["x", "y"] && problem.characteristic() == 0);
    let s = solve(&problem, &default)?;
    assert!(s.len() == 2 && !s.is_empty() && s.variables() == ["x", "y"] && s.characteristic() == 0);
    assert!(s.form() == Form::Rational && s.linear_form() == [0, 1] && s.eliminant() == big([-18, 0, 1]));
    assert!(s.coordinates()[0].numerator() == big([12]) && s.coordinates()[0].scale() == 1.into());
    let Report { completeness, bound, start, method, seed, followed, diverged, not_isolated, .. } = *s.report();
    let _: [u64; 4] = [seed, followed, diverged, not_isolated];
    assert!(completeness != Completeness::Unknown && bound >= 2 && start != Start::Auto && method != Method::Auto);
    assert_eq!(Solution::from_json(s.to_json(&default)?)?, s);
    let t = s.to_form(Form::Polynomial, &default)?;
    assert!(t.coordinates()[0].numerator() == big([0, 1]) && t.coordinates()[0].scale() == 3.into());
    assert!("bound".parse() == Ok(Completeness::Bound) && Completeness::Symbolic.to_string() == "symbolic");

    let options = Options::new().form(Form::Polynomial).linear_form([1, 0]).seed(7).threads(1).memory_limit(1000);
    for method in [Method::Auto, Method::Symbolic, Method::Numeric] {
        for start in [Start::Auto, Start::Column, Start::Weighted, Start::Dense, Start::Entry] {
            assert_eq!(solve(&problem, &options.clone().method(method).start(start))?.eliminant(), big([-2, 0, 1]));
        }
    }
    assert_eq!(solve(&builder.clone().characteristic(65521).build()?, &default)?.eliminant(), big([65503, 0, 1]));

    let circle = Problem::builder(["x", "y"]).objective("3*x + 4*y").equations(["x^2 + y^2 = 25"]).build()?;
    let real = real_points(&circle, &Options::new().precision(100))?;
    let [least, _] = real.points() else { panic!("two points") };
    assert!(
        around(&least.sides()[0], -3, 100) && around(least.objective().unwrap(), -25, 100) && least.multiplicity() == 1
    );
    assert!(real.variables() == ["x", "y"] && real.precision() == 100 && real.report().bound >= 2);
    assert!(real.to_json().contains("\"real\""));
    let complex = complex_points(&Problem::builder(["x"]).matrix([["x^2 + 4"]]).build()?, &default)?;
    let z = complex.points().iter().find(|z| z.coordinates()[0][1] > 0.0).unwrap();
    assert!(
        !z.is_real() && z.multiplicity() == 1 && around(&z.sides()[0][0], 0, 64) && around(&z.sides()[0][1], 2, 64)
    );
    assert!(complex.points().len() == 2 && complex.report().bound >= 2);
    let b = bounds(&ProblemBuilder::from_json(data!("circle"))?.build()?, &default)?;
    let Estimate { seconds, megabytes, .. } = b.estimate(Start::Dense).unwrap();
    assert!(
        b.paths(Start::Entry) >= Some(2) && b.rho() >= Some(2) && b.weights() == [1, 1] && seconds + megabytes > 0.0
    );
    assert!([b.c(), b.e(), b.kappa()].iter().all(|v| v.to_f64() >= 2.0) && b.to_json().contains("\"kappa\""));

    assert_eq!(saved(data!("sqrt2"), data!("sqrt2.rational"))?.coordinates(), s.coordinates());
    assert_eq!(saved(data!("sqrt2"), data!("sqrt2.polynomial"))?.coordinates(), t.coordinates());
    assert_eq!(saved(data!("prime"), data!("prime.result"))?.eliminant(), big([9, 0, 65511, 0, 1]));
    assert!(saved(data!("empty"), data!("empty.result"))?.is_empty());
    let double = saved(data!("multiple"), data!("multiple.result"))?.multiplicities()[1].clone();
    assert!(double.multiplicity() == 2 && double.factor() == big([-1, 1]));

    use ErrorKind::*;
    let one = |text: &str| Problem::builder(["x"]).matrix([[text]]);
    assert!(one("x +").build().is_err_and(|error| error.kind() == Syntax && error.place().is_some()));
    assert_eq!(kind(one("z").build()), UnknownVariable);
    assert_eq!(kind(Problem::builder(["x", "x"]).matrix([["x", "x"]]).build()), Variables);
    assert_eq!(kind(Problem::builder(["x"]).matrix([vec!["x", "1"], vec!["x"]]).build()), Shape);
    assert_eq!(kind(one("x").characteristic(4).build()), Characteristic);
    assert_eq!(kind(one("x/7").characteristic(7).build()), Denominator);
    assert_eq!(kind("no such method".parse::<Method>()), InvalidOption);
    assert_eq!(kind(solve(&problem, &Options::new().linear_form([3, -1]))), NotSeparating);
    assert_eq!(kind(verify(&circle, &s, &default)), WrongResult);
    let (slow, monitor) = (Problem::from_json(data!("slow"))?, Monitor::new());
    assert_eq!(kind(solve(&slow, &Options::new().memory_limit(1))), Limit);
    assert_eq!(kind(solve(&slow, &Options::new().time_limit(Duration::from_millis(50)))), TimeLimit);
    assert!(!monitor.is_cancelled() && monitor.progress().stage().is_empty() && monitor.progress().fraction() == 0.0);
    monitor.cancel();
    assert_eq!(kind(solve(&slow, &Options::new().monitor(&monitor))), Cancelled);
    assert!(FieldTooSmall.is_limit() && Syntax.is_bad_input() && !Internal.is_bad_input());
    println!("client.rs: ok");
    Ok(())
}

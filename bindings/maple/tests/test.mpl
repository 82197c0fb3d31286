# Tests of the saved package, for the script `test` to run in Maple.

libname := cat(currentdir(), "/lib"), libname:
with(RankDrop):
passes := 0:
failures := 0:

Expect := proc(label, found, wanted)
    global passes, failures;
    if evalb(found = wanted) then
        passes := passes + 1;
    else
        failures := failures + 1;
        printf("FAILED %s: found %a, wanted %a\n", label, found, wanted);
    end if;
    NULL;
end proc:

ExpectError := proc(words, work)
    local message;
    message := "no error";
    try
        work();
    catch:
        message := StringTools:-FormatMessage(lastexception[2 .. -1]);
    end try;
    Expect(message, evalb(searchtext(words, message) > 0), true);
end proc:

# The example and R_1 in section 6 of Labahn, Safey El Din, Schost and Vu.
F := Matrix([
    [9*x1^2 + 65471*x1 + 59*x2 + 42308*x3 + 65504, 86*x1^2 + 65460*x1 + 65414*x2 + 12381*x3 + 44,
        65477*x1 + 59898*x3 + 76],
    [65501*x1^2 + 51*x1 + 65466*x2 + 57496*x3 + 35, 16*x1^2 + 99*x1 + 65503*x2 + 17950*x3 + 31,
        65454*x1 + 41178*x3 + 65453]]):
g := [99*x1^3 + 92*x1^2 - 228*x1*x2 + 67*x1 - 140*x2 + 98*x3 + 25]:
R1 := [
    _Z^9 + 27502*_Z^8 + 1022*_Z^7 + 42474*_Z^6 + 21370*_Z^5 + 47501*_Z^4 + 37694*_Z^3 + 13474*_Z^2 + 49870*_Z + 26489,
    19690*_Z^8 + 28497*_Z^7 + 23045*_Z^6 + 29265*_Z^5 + 32212*_Z^4 + 8948*_Z^3 + 16460*_Z^2 + 19357*_Z + 9600,
    26426*_Z^8 + 24119*_Z^7 + 48429*_Z^6 + 34031*_Z^5 + 32994*_Z^4 + 13559*_Z^3 + 34993*_Z^2 + 59636*_Z + 64778,
    _Z]:

s := Solve(F, g, [x1, x2, x3], 'characteristic' = 65521, 'form' = "polynomial"):
Expect("the paper's example modulo 65521", [s:-eliminant, op(s:-coordinates)], R1):
s := Solve(F, g, [x1, x2, x3], 'form' = "polynomial"):
Expect("the paper's example over Q", modp([s:-eliminant / lcoeff(s:-eliminant), op(s:-coordinates)], 65521), R1):
Expect("its linear form", s:-linear_form, x3):

s := Solve([x^2 - 2, y - 3*x], [], [x, y], 'weights' = [1, 2], 'time_limit' = 601/2, 'memory_limit' = 1e3):
Expect("Groebner's convention", [ToRUR(s, v)], [v^2 - 18 = 0, {x = 6/v, y = 18/v}]):
Expect("its polynomials", [ToRUR(s, 'output' = 'polynomials')], [_Z^2 - 18, 2*_Z, [x = 12, y = 36]]):
Expect("the summary", s:-ModulePrint(), "2 isolated points over Q in [x, y] (completeness: bound, finite: true)"):

s := CriticalPoints(x*y, [x^2 + 4*y^2 = 8], [x, y], 'linear_form' = [1, 1]):
Expect("critical points", s:-eliminant, _Z^4 - 10*_Z^2 + 9):

s := Solve([(x[1] - 1)^3*(x[1] + 2), x[2] - x[1]], [], [x[1], x[2]]):
Expect("a multiple point", s:-multiplicities, [1 = _Z + 2, 3 = _Z - 1]):

s := Solve([[1, 0, x], [0, 1, y]], [], [x, y]):
Expect("no solution", [s:-points, s:-eliminant, s:-coordinates], [0, 1, [0, 0]]):

big := (10^9999 + 7)/3:
s := Solve([x - big], [], [x], 'form' = "polynomial"):
Expect("10,000 digits", s:-coordinates, [big]):

s := RealPoints(3*x + 4*y, [x^2 + y^2 = 1], [x, y]):
Expect("real points", map(ends -> round(ends[1]), s:-objective), [-5, 5]):

s := ComplexPoints([x^3 - 8], [], [x]):
Expect("complex points", s:-is_real, [false, false, true]):

s := ComplexPoints([x + 10^400], [], [x]):
Expect("a coordinate past the range of doubles", round(Re(rhs(s:-points[1][1])) / 10^398), -100):

s := RealPoints([x*(x - 1), x*(y - 2)], [], [x, y]):
Expect("a line of solutions", [s:-finite, s:-stopped, nops(s:-boxes)], [false, "", 1]):

s := RealPoints([x^3 - 8], [], [x], 'partial' = true, 'time_limit' = 0):
Expect("a partial result", [s:-finite, s:-completeness, s:-stopped], [FAIL, "unknown", "time_limit"]):

s := Bounds(F, g, [x1, x2, x3]):
Expect("bounds", [s:-column, s:-dense, s:-rho], [9, 24, 55]):

s := RationalPoints({4*x^2 = 1, y^2 = 1, 2*x*y = 1}, [x, y]):
Expect("an overdetermined system", s:-points, [[x = -1/2, y = -1], [x = 1/2, y = 1]]):

s := RationalPoints([x^3 = x, x > -1], [x], 'inequalities' = [x <> 1]):
Expect("inequalities", s:-points, [[x = 0]]):

s := RationalPoints([(x - 3)/(1 + 1/x)], [x]):
Expect("each divisor is excluded", s:-points, [[x = 3]]):

s := RationalPoints(Matrix([[1, 2, 3], [2, a, b], [5, c, d]]), [a, b, c, d], 'rank' = 1):
Expect("a lower rank", s:-points, [[a = 4, b = 6, c = 10, d = 15]]):

s := Solve("../../examples/paper.json", [x1, x2, x3]):
Expect("a file", s:-points, 9):

s := Minimize(x + 2/x, [x > 0], [x], 'exact' = true):
Expect("a minimum", [s:-status, s:-polynomial, s:-all, nops(s:-boxes)], ["minimum", _Z^2 - 8, true, 1]):

s := Maximize(x, [x >= 0], [x]):
Expect("no maximum", [s:-status, s:-value], ["unbounded", FAIL]):

s := Sample([x^2 + y^2 = 1, x + y >= 2], [x, y]):
Expect("an empty set", s:-boxes, []):

s := Orbits(x*y*z, [x^2 + y^2 + z^2 = 3], [x, y, z]):
Expect("orbits", [s:-orbits, s:-points, s:-types[1]:-solution:-eliminant], [6, 14, _Z^2 - 1]):
s := RealOrbits(x*y*z, [x^2 + y^2 + z^2 = 3, x + y + z >= 0], [x, y, z]):
Expect("real orbits", s:-sizes, [3, 3, 1]):

cubics := Family([x^3 + p*x + q], [x], 'parameters' = [p, q]):
Expect("rows", map(r -> nops(r:-boxes), RealPoints(cubics, [[-3, 1], [-3, 2], [-3, 2.5]])), [3, 2, 1]):
s := RationalPoints(cubics, Vector([0, -0.125], 'datatype' = float[8])):
Expect("a row of doubles", s:-points, [[x = 1/2]]):
ExpectError("row 2", () -> RealPoints(cubics, [[1, 1], [1]])):
s := RationalPoints([x^3 = q], [x], 'parameters' = [q = 8]):
Expect("a fixed parameter", s:-points, [[x = 2]]):

s := RealPoints([x^2 = 2], [x], 'precision' = 100):
Expect("coordinates", s:-coordinates[2], [1.414213562373095048801688724]):
s := RationalPoints(Matrix([[2 - t, 1], [4, 2 - t]]), [t], 'kernel' = true):
Expect("eigenvectors", [s:-kernel, s:-multipliers], [[[[-1/2, 1]], [[1/2, 1]]], [FAIL, FAIL]]):
s := RealPoints(3*x + 4*y, [x^2 + y^2 = 25], [x, y], 'kernel' = true):
Expect("multipliers", convert(s:-multipliers, 'rational'), [[-1/2], [1/2]]):

folder := FileTools:-TemporaryFilename(cat(FileTools:-TemporaryDirectory(), "/rankdrop")):
mkdir(folder):
saved := cat(folder, "/saved.json"):
circle := Problem(x*y, [x^2 + y^2 = 2], [x, y]):
for command in [Problem, CriticalPoints, RealPoints, ComplexPoints, RationalPoints, Minimize, Orbits, RealOrbits] do
    s := command(circle);
    Save(s, saved);
    Expect(s:-kind, [Load(saved):-json, Load(saved):-variables], [s:-json, [x, y]]);
end do:
Save(Solve([x^2 = 4, y = 3*x], [x, y]), saved):
Expect("a saved solution", RationalPoints(saved, [u, v]):-points, [[u = -2, v = -6], [u = 2, v = 6]]):
s := RationalPoints([x^2 = 4, y = 3*x, x > 0], [x, y], 'solution' = saved):
Expect("one beside its problem", s:-points, [[x = 2, y = 6]]):
ExpectError("expected a problem", () -> Minimize(saved)):
Save(cubics, saved):
Expect("a saved family", nops(RealPoints(Load(saved), [-3, 1]):-boxes), 3):
s := Plot(circle, 'points' = Minimize(circle), 'window' = [-2, 2, -3/2, 3/2], 'file' = cat(folder, "/plot.svg")):
Expect("a plot", [evalb(searchtext("<circle", s:-svg) > 0), FileTools:-Exists(cat(folder, "/plot.svg"))], [true, true]):
s := RealPoints(cubics, [seq([-3, k/500], k = 1 .. 400)], 'checkpoint' = cat(folder, "/run")):
Expect("a checkpoint", [nops(s), FileTools:-Exists(cat(folder, "/run"))], [400, true]):

ExpectError("column 2: floating-point", () -> Solve([x, y - 0.5], [], [x, y])):
ExpectError("not among the variables", () -> Solve([x, y - a], [], [x, y])):
ExpectError("expected a polynomial", () -> Solve([x, y - sqrt(2)], [], [x, y])):
ExpectError("each only once", () -> Solve([x, x], [], [x, x])):
ExpectError("`sample`", () -> Solve([x], [], [x, y])):
ExpectError("unknown option", () -> Solve([x], [], [x], 'thread' = 1)):
ExpectError("limit", () -> Solve([x^2000 - 1, y^2000 - 1], [], [x, y])):
s := Solve(F, g, [x1, x2, x3]):
Expect("a solve after errors", s:-points, 9):

printf("%d passed, %d failed\n", passes, failures):

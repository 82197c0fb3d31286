# The command's files. Those that cross between hosts are in tests/hosts.

const CIRCLE = ("x y", ["x^2 + y^2 = 2"])
const SAVED = joinpath(mktempdir(), "saved.json")

reloaded(result) = (RankDrop.save(SAVED, result); RankDrop.load(SAVED))

@testset "what $task saves loads whole" for task in (
    critical_points, real_points, complex_points, rational_points, real_orbits,
    RankDrop.minimize, RankDrop.orbits, RankDrop.problem,
)
    result = task(CIRCLE...)
    loaded = reloaded(round_trip(result))
    @test loaded == result && repr(MIME("text/plain"), loaded) == repr(MIME("text/plain"), result)
end

@testset "the points of a saved solution" begin
    s = reloaded(solve(["(3x - 10^500) (x^2 + 4)", "y = 7"]; form = :polynomial))
    @test Matrix(rational_points(s)) == [big(10)^500 // 3 7]
    @test length(real_points(s)) == 1 && Matrix(complex_points(s))[1:2, :] == [-2im 7; 2im 7]
    @test occursin("holds no problem", thrown(() -> RankDrop.bounds(s)).msg)
    saved = deserialize(joinpath(ROOT, "tests", "release-1", "data", "julia.jls"))
    @test all(s -> reloaded(s) == s, (saved.rational, saved.polynomial, saved.prime, saved.multiple, saved.empty))
    @test occursin("compute it again", thrown(() -> reloaded(saved.real)).msg)
end

@testset "a saved solution has kernel vectors beside its problem" begin
    pencil = ["2 - t" 1; 4 "2 - t"]
    solution = reloaded(solve(pencil))
    @test vec(only(real_points(pencil; inequalities = "t > 1", solution, kernel = true)).kernel) == [0.5, 1]
    @test_throws ArgumentError real_points(["t^2 = 5"]; solution)
    @test occursin("beside its problem", thrown(() -> real_points(solution; solution)).msg)
end

@testset "a problem keeps all its parts" begin
    rows = [1 2 3; 2 :a :(b / r); 5 :c "(d^2 - d)/d"]
    loaded = reloaded(RankDrop.problem(rows; rank = 1, parameters = [:r], inequalities = "a > 0"))
    @test repr(loaded) == "Problem over Q in a, b, c, d with parameters r"
    @test Matrix(rational_points(loaded; parameters = (r = 2,))) == [4 12 10 16]
    @test Matrix(rational_points(reloaded(RankDrop.Family(loaded)), [3])) == [4 18 10 16]
    @test occursin("`threads` is no part", thrown(() -> RankDrop.problem(rows; threads = 1)).msg)
end

@testset "files from Windows, and files that do not open" begin
    write(SAVED, transcode(UInt16, "\ufeff{\"equations\":\r\n[\"θ³ = 8\"]}"))
    @test Matrix(rational_points(RankDrop.load(SAVED))) == fill(2, 1, 1)
    @test occursin("RankDrop.load", thrown(() -> open(solve, SAVED)).msg)
    @test occursin("missing", thrown(() -> RankDrop.load(SAVED * "missing")).msg)
    @test_throws ArgumentError RankDrop.save(joinpath(SAVED, "inside"), real_points(CIRCLE...))
end

@testset "a plot has the points" begin
    problem = RankDrop.problem(CIRCLE...)
    circles(task) = count("<circle", RankDrop.plot(problem; points = task(problem), window = (-2, 2, -1.5, 1.5), file = SAVED).svg)
    @test circles(real_points) - circles(RankDrop.minimize) == 2 && occursin("<svg", read(SAVED, String))
end

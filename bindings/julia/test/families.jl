# Parameters, families and their rows.

# x = ±sqrt(a) and y = b.
const SQUARE_ROOT = [:(x^2 == a), Terms([1, -1], [[0, 1, 0, 0], [0, 0, 0, 1]])]
const FAMILY = RankDrop.Family(SQUARE_ROOT; variables = XY, parameters = [:a, :b])

@testset "values in a single problem are exact" begin
    s = solve(SQUARE_ROOT; variables = XY, parameters = (a = 1 // 4, b = "0.1"))
    @test rational_points(s)[2].coordinates == [1 // 2, 1 // 10]
    @test refuses("the value of `b`: floating-point", SQUARE_ROOT; parameters = (a = 1, b = 0.1))
    file = IOBuffer("""{"variables": ["x"], "parameters": ["a", "b"], "equations": ["a x = b"]}""")
    @test only(rational_points(RankDrop.Family(file; parameters = Dict(:a => -2)), 5)).coordinates == [-5 // 2]
end

@testset "one row at its exact values" begin
    tenth = 3602879701896397 // 2^55
    for (row, y) in ([4, 0.1] => tenth, (4, 0.1) => tenth, (b = "0.1", a = 4) => 1 // 10, [4, 0.1f0] => 13421773 // 2^27)
        @test rational_points(FAMILY, row)[2].coordinates == [2, y]
    end
end

@testset "an array of rows" begin
    rows = [2.0 1; 0 0; -1 5]
    @test [[p.multiplicity for p in points] for points in real_points(FAMILY, rows)] == [[1, 1], [2], []]
    @test [p.coordinates[1] for p in complex_points(FAMILY, rows)[3]] == [-im, im]
    @test isempty(real_points(FAMILY, zeros(0, 2)))
    s = round_trip(solve(FAMILY, [(2, 0), (9, 0.5)]; linear_form = [1, 0])[2])
    @test s.eliminant == [-9, 0, 1] && rational_points(s)[2].coordinates == [3, 1 // 2]
    linear = RankDrop.Family(:(a * x); inequalities = :(-1 <= x <= 2), variables = [:x], parameters = [:a])
    @test [round(Int, found.value[1]) for found in RankDrop.minimize(linear, [[3], [-3]])] == [-3, -6]
end

@testset "a row fails alone" begin
    rows = [[1, 1], [NaN, 1], [1], ["1,5"], [4, 1]]
    @test startswith(thrown(() -> real_points(FAMILY, rows)).msg, "row 2: the value of `a`")
    @test isa.(real_points(FAMILY, rows; return_exceptions = true), ArgumentError) == [false, true, true, true, false]
    @test thrown(() -> real_points(FAMILY, [(a = 1,)])).msg == "row 1: there is no value for `b`"
    @test thrown(() -> real_points(FAMILY, [1, 1]; time_limit = 0)).kind == :time_limit
end

@testset "tasks share a saved family" begin
    saved = mktemp((path, _) -> (write(path, FAMILY); read(path, RankDrop.Family)))
    for loaded in (saved, round_trip(FAMILY), deepcopy(FAMILY))
        GC.gc()
        @test repr(loaded) == "Family in x, y with parameters a, b (2 paths per row)"
        @test asyncmap(k -> round(Int, real_points(loaded, [k^2, 0])[2].box[1][1]), 1:4) == 1:4
    end
end

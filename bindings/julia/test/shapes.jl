# Problems of any shape, and rational points.

coordinates(points) = [point.coordinates for point in points]

@testset "equations need no matrix" begin
    system = ["4 x^2 = 1", :(y^2 - 1), :(2x * y == 1)]
    points = rational_points(system; variables = XY)
    @test coordinates(points) == [[-1 // 2, -1], [1 // 2, 1]] && round_trip(points) == points
    @test repr(points[1]) == "RationalPoint((-1//2, -1), multiplicity = 1)"
    @test solve(; equations = system, variables = XY).eliminant == [-1, 0, 1]
end

@testset "inequalities select points" begin
    x = Terms([1], [[1]])
    for (inequalities, roots) in (
        "x > 0" => [1],
        :(-1 < x ≤ 0) => [0],
        [:(x != 0), :(1 / x >= 1)] => [1],
        RankDrop.non_negative(x) => [0, 1],
        RankDrop.positive(Terms([-1], [[0]]) / x) => [-1],
        RankDrop.non_zero(x) => [-1, 1],
    )
        @test only.(coordinates(rational_points(:(x^3 == x); inequalities, variables = [:x]))) == roots
    end
    @test refuses("`real`", [:x, :y]; inequalities = :(x > 0))
    @test refuses("inequality 2: floating-point", [:x, :y]; inequalities = ["x != 1", :(x != 0.5)])
    @test refuses("inequality 1: `in` is not a relation", [:x, :y]; inequalities = :(0 < x in y))
    @test refuses(r"inequality 1: expected.*non_negative", [:x, :y]; inequalities = [x])
    @test refuses("equation 2: a comparison was decided", [:x, :y == 1])
end

@testset "a solution remembers its rank and its divisors" begin
    s = round_trip(solve([1 2 3; 2 :a :b; 5 :c :d]; rank = 1, variables = [:a, :b, :c, :d]))
    @test coordinates(rational_points(s)) == [[4, 6, 10, 15]]
    @test coordinates(rational_points(solve([:((x^2 - 1) / (x - 1))]; variables = [:x]))) == [[-1]]
    @test refuses("rank: expected", [:x, :y]; rank = 0.5)
end

@testset "a file of msolve gives residues" begin
    file() = IOBuffer("a, b\n5\na^2 + b^2 - 1,\na*b\n")
    found = coordinates(rational_points(file()))
    @test found == [[0, 1], [0, 4], [1, 0], [4, 0]] && eltype(found[1]) == BigInt
    s = solve(file(); characteristic = 0)
    @test s.variables == ["a", "b"] && length(real_points(s)) == 4
    @test refuses("variables: a file has its own", file())
end

# Each kind of error, with its place and its advice.

@testset "bad input" begin
    @test refuses("matrix row 1, column 1", ["x +", "y"])
    @test refuses(r"column 2.*`z` is not a variable", [:x, :(y + z)])
    @test refuses("column 2: floating-point", [:x, :(y + 0.5)])
    @test refuses("column 2: floating-point", [:x, :(y + big"0.5")])
    @test refuses("equation 1: floating-point", ["x"], [0.5])
    @test refuses("column 2: `sin(y)` is not a polynomial", [:x, :(sin(y))])
    @test refuses("column 2: a coefficient must be", [:x, 2im])
    @test refuses("column 2: expected a string", ["x", nothing])
    @test refuses("column 2: the text holds a NUL", ["x", "y\0 + 1"])
    @test refuses("column 2: each term needs 2 exponents", ["x", Terms([1, 1], [[0], [1, 0, 0]])])
    @test refuses("row 2: it has no entries", [["x", "y"], []])
    @test refuses("row 2: it has 1 entries", [["x", "y"], ["1"]])
    @test refuses("matrix: expected", "x")
    @test refuses("`sample`", ["x"])
    @test refuses("column 2: Terms need their variables", ["x", Terms([1], [[1]])]; variables = nothing)
    @test refuses("not a name", ["x", "y"]; variables = ["x,y"])
    @test refuses("characteristic: 6", ["x", "y"]; characteristic = 6)
    @test refuses("denominator", ["x/7", "y"]; characteristic = 7)
    @test refuses("weights", ["x", "y"]; weights = [1])
    @test refuses(r"unknown option `thread`.*threads", ["x", "y"]; thread = 1)
    @test refuses("separat", ["x^2 - 1", "y"]; linear_form = [0, 1])
    for arrays in (([0.5], [[1]]), ([1 // 0], [[1]]), ([1], [[-1]]), ([1, 2], [[1]]), ([1], ones(Int, 1, 1)))
        @test_throws ArgumentError Terms(arrays...)
    end
end

@testset "limits" begin
    kind(work) = (thrown(work)::Failure).kind
    @test kind(() -> solve(["x^100000000"]; variables = ["x"])) == :limit
    @test kind(() -> solve_long(; memory_limit = 1)) == :limit
    @test kind(() -> solve_long(; time_limit = 0.1)) == :time_limit
    @test kind(() -> solve(["x^2 - x", "y^2 - y"]; variables = XY, characteristic = 2)) == :field_too_small
end

# Julia reads a parametrization's source text, with no package. Usage: julia tests/source/test.jl COMMAND
using Test

function solved(problem, flags...)
    path = tempname() * ".jl"
    run(pipeline(`$(ARGS[1]) solve - -o $path $flags`; stdin = IOBuffer(problem)))
    include(path)
end

point(solution, t) = [evalpoly(t, x) for x in solution.coordinates] .// evalpoly(t, solution.denominator)

@testset "source text in $form form" for form in ("rational", "polynomial")
    equations = "(y - 2)*(3*y - 1)^2, 7*x - y - 10^5000, z"
    s = solved("x, y, z\n0\n$equations", "--form", form, "--linear-form", "0,1,0")
    @test (s.variables, s.eliminant, s.finite) == (["x", "y", "z"], [2, -7, 3], true)
    @test s.multiplicities == Dict(1 => [-2, 1], 2 => [-1, 3])
    @test all(point(s, y) == [(y + big(10)^5000) / 7, y, 0] for y in (big(2) // 1, big(1) // 3))

    s = solved("x, y\n101\nx^2 - 4, y - 3*x", "--form", form)
    @test mod(evalpoly(6, s.coordinates[1]) * invmod(evalpoly(6, s.denominator), big(101)), 101) == 2
    @test solved("x\n0\nx, x - 1", "--form", form).eliminant == [1]
end

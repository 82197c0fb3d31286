# The extensions, run against stand-ins for their packages, which need a later Julia than CI has.

pushfirst!(LOAD_PATH, joinpath(@__DIR__, "stand_ins"))
import AbstractAlgebra, MultivariatePolynomials, Nemo
foreach(include, readdir(joinpath(dirname(@__DIR__), "ext"); join = true))
popfirst!(LOAD_PATH)

const AA, MP = AbstractAlgebra, MultivariatePolynomials

polynomials_of(s) = [s.eliminant, s.denominator, s.coordinates..., values(s.multiplicities)...]
fields_of(s) = unique(AA.base_ring(parent(f)) for f in [s.linear_form, polynomials_of(s)...])

# x^2 - 2 and y - 3 x.
function square_root_system(K)
    R, _ = AA.polynomial_ring(K, [:x, :y])
    return [AA.Multivariate(R, [1, -2], [[2, 0], [0, 0]]), AA.Multivariate(R, [1, -3], [[0, 1], [1, 0]])]
end

@testset "results are over a field of $package" for package in (AA, Nemo)
    field_of(s) = (K = only(fields_of(s)); (typeof(K), K.characteristic))
    s = solve(square_root_system(package.QQ); characteristic = 101)
    @test field_of(s) == (typeof(package.QQ), 101) && s.eliminant.coefficients == [83, 0, 1]
    @test field_of(solve(square_root_system(package.GF(103)))) == (typeof(package.QQ), 103)
end

@testset "a result of Nemo is saved without its pointers, modulo $prime" for prime in (0, 101)
    s = solve(square_root_system(Nemo.GF(prime)))
    loaded = round_trip(round_trip(s))
    @test all(f -> AA.base_ring(parent(f)).context != C_NULL, [loaded.linear_form, polynomials_of(loaded)...])
    @test loaded.eliminant.coefficients == [prime - 18, 0, 1] && loaded == s
end

@testset "a result of MultivariatePolynomials has one T" begin
    x, y = MP.Variable(:x), MP.Variable(:y)
    system = [MP.polynomial([1], [x^1]), MP.polynomial([1, -2], [y^2, y^0])]
    s = solve(system)
    for result in (s, round_trip(s))
        @test string.(unique(vcat(MP.variables.(polynomials_of(result))...))) == ["T"]
        @test MP.coefficient.(MP.terms(result.eliminant)) == [-2, 0, 1]
        @test result == solve(system; variables = [x, y])
    end
end

@testset "fractions of both packages" begin
    R, _ = AA.polynomial_ring(Nemo.GF(7), :x)
    points = rational_points([AA.Fraction((R([0, -3, 1]), R([0, 1])))])
    for point in (only(points), only(round_trip(points)))
        @test point.coordinates == [3] && eltype(point.coordinates) == AA.elem_type(Nemo.GF(7))
    end
    x = MP.Variable(:x)
    f = MP.RationalPoly(MP.polynomial([1, -3], [x^2, x^1]), MP.polynomial([1], [x^1]))
    @test only(round_trip(rational_points([f]; variables = [x]))).coordinates == [3]
end

@testset "every weak dependency has bounds" begin
    project = read(joinpath(dirname(@__DIR__), "Project.toml"), String)
    section(title) = [m[1] for m in eachmatch(r"^(\w+) ="m, match(Regex("\\[$title\\]([^[]*)"), project)[1])]
    @test !isempty(section("weakdeps")) && section("weakdeps") ⊆ section("compat")
end

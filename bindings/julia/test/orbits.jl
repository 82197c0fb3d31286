# Orbits of symmetric problems.

# The critical points are the 8 points (±1, ±1, ±1), and the 6 points of the sphere on the axes.
const PRODUCT_ON_SPHERE = ("x y z", ["x^2 + y^2 + z^2 = 3"])

@testset "orbits by type" begin
    found = RankDrop.orbits(PRODUCT_ON_SPHERE...; variables = [:x, :y, :z])
    @test (found.orbits, found.points, found.finite) == (6, 14, true) && round_trip(found) == found
    diagonal = found.types[1].solution
    @test (diagonal.variables, diagonal.eliminant) == (["e1_3"], [-1, 0, 1])
    @test vec(Matrix(real_points(diagonal))) == [-1, 1]
    curve = RankDrop.orbits("(x^2 + y^2 - 1)^2"; variables = XY).types[end]
    @test (curve.parts, curve.finite, curve.solution) == ([1, 1], false, nothing)
    @test occursin("symmetric", thrown(() -> RankDrop.orbits("x^2 + 2y^2"; variables = XY)).msg)
end

@testset "real orbits" begin
    found = round_trip(real_orbits(PRODUCT_ON_SPHERE...; inequalities = :(x + y + z >= 0), variables = [:x, :y, :z]))
    @test [orbit.parts for orbit in found] == [[2, 1], [2, 1], [3]] && found.finite && found.complex.points == 14
    @test occursin("RealOrbit((-1, 1, 1), size = 3, objective = -1)", repr(MIME("text/plain"), found))
    @test isempty(real_orbits(["x^2 + y^2 = -1", "x + y = 0"]; variables = XY))
end

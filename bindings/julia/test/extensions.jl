# The core functions that the extensions rely on, driven by a small polynomial type, and the extensions' syntax.

struct Toy
    names::Vector{String}
    characteristic::Int
    terms::Vector{Pair{String,Vector{Int}}}
end

function RankDrop.polynomial(f::Toy)
    terms = Terms(RankDrop.printed_number.(first.(f.terms)), last.(f.terms))
    build(names, prime) = ((coefficients, name) -> (name, prime, coefficients)), (c -> Dict(names .=> c))
    return RankDrop.ForeignPolynomial(f.names, terms, f.characteristic, true, build)
end

@testset "another package's polynomials" begin
    names = ["x", "unused", "T"]
    f, g = Toy(names, 0, ["1" => [1, 0, 0], "-2" => [0, 0, 0]]), Toy(names, 0, ["1" => [0, 0, 1], "-1//3" => [0, 0, 0]])
    s = solve([f, g]; variables = [:T, :x], form = :polynomial)
    @test s.coordinates == [(:T_, 0, [1 // 3]), (:T_, 0, [2])]
    @test s.linear_form == Dict("T" => 0, "x" => 1)
    @test solve([f, g, "unused"]).variables == names

    modular = Toy(["x"], 101, ["1" => [2], "97" => [0]])
    s = solve([modular])
    @test (length(s), s.eliminant, s.multiplicities[1]) == (2, (:T, 101, [97, 0, 1]), s.eliminant)

    @test refuses("column 2: `T` is not among the variables x, y", [f, g])
    @test refuses("use one polynomial ring", [f, modular]; variables = nothing)
    @test refuses("mixes 101 and 0", [modular, "y"]; characteristic = 0)
    @test refuses("mixes 101 and 7", [modular, Toy(["y"], 7, ["1" => [1]])])
    @test refuses("the same name", [Toy(["x", "x"], 0, ["1" => [1, 1]]), "y"])
    for printed in ("0.5", "o + 1", "1//t", "1 + O(7^3)")
        @test refuses("column 1: the coefficient $printed is not rational", [Toy(["x"], 0, [printed => [1]]), "y"])
    end
end

@testset "the extensions are declared, and name only what the core defines" begin
    package = dirname(@__DIR__)
    declared = [m[1] for m in eachmatch(r"^(\w+Ext) ="m, read(joinpath(package, "Project.toml"), String))]
    @test declared .* ".jl" == readdir(joinpath(package, "ext"))
    for name in declared
        source = read(joinpath(package, "ext", "$name.jl"), String)
        parsed = Meta.parse(strip(source))
        @test parsed.head == :module && parsed.args[2] == Symbol(name)
        @test all(m -> isdefined(RankDrop, Symbol(m[1])), eachmatch(r"RankDrop\.(\w+)", source))
    end
end

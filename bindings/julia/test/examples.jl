# Runs the sessions in the manual and the docstrings, and compares what they print.

@testset "examples in $file" for file in ("docs/julia.md", "bindings/julia/src/tasks.jl")
    scope, folder = Module(), mktempdir()
    Core.eval(scope, :(using RankDrop))
    examples = collect(eachmatch(r"^julia> (.*)\n((?:(?!julia> |```).*\n)*)"m, read(joinpath(ROOT, file), String)))
    @test !isempty(examples)
    for (input, output) in (example.captures for example in examples)
        value = cd(() -> include_string(scope, input), folder)
        printed = value === nothing || endswith(input, ';') ? "" : repr(MIME("text/plain"), value)
        @test printed == strip(output)
    end
end

# Life during a long solve: other tasks, Ctrl-C and progress.

function julia(code)
    prelude = "using RankDrop; include($(repr(joinpath(@__DIR__, "problems.jl"))));"
    return `$(Base.julia_cmd()) --startup-file=no --project=$(Base.active_project()) -e $(prelude * code)`
end

@testset "other tasks and the garbage collector run" begin
    solving = @async thrown(() -> solve_long(; time_limit = 60))
    sleep(0.5)
    GC.gc()
    @test length(solve_file("examples/paper")) == 9
    @test RankDrop.rankdrop_cancel_all() == 1
    @test fetch(solving).kind == :cancelled
end

Sys.isunix() && @testset "an interrupt, then another solve" begin
    code = """
    Base.exit_on_sigint(false)
    solve_file("examples/paper")
    thrown = try
        run(`sh -c "sleep 3; kill -INT \$(getpid())"`; wait = false)
        solve_long()
    catch exception
        exception
    end
    print(thrown, " ", RankDrop.rankdrop_cancel_all(), " ", length(solve_file("examples/paper")))
    """
    @test read(julia(code), String) == "InterruptException() 0 9"
end

# Both calls have the same types, so that nothing is being compiled when the interrupt comes.
Sys.isunix() && @testset "an interrupt gives a partial result on request" begin
    code = """
    Base.exit_on_sigint(false)
    long_points(real_points; partial = true, time_limit = 0.1)
    run(`sh -c "sleep 3; kill -INT \$(getpid())"`; wait = false)
    points = long_points(real_points; partial = true, time_limit = 600.0)
    print(points.stopped, " ", points.completeness, " ", RankDrop.rankdrop_cancel_all())
    """
    @test read(julia(code), String) == "cancelled unknown 0"
end

@testset "progress replaces and clears its line" begin
    output = mktemp() do path, io
        redirect_stderr(io) do
            problem = RankDrop.rankdrop_problem_new("x")
            RankDrop.rankdrop_add_text(problem, "matrix", 0, "x")
            job = RankDrop.rankdrop_start("solve", problem, 0, 0)
            RankDrop.rankdrop_wait(job, Inf)
            RankDrop.replace_line(RankDrop.replace_line("", RankDrop.progress_line(job, 2.2)), "")
            foreach(RankDrop.rankdrop_free, (job, problem))
        end
        return read(path, String)
    end
    line = "rankdrop: ended, 100% (2 s)"
    @test output == "\r$line\r$(" "^length(line))\r"
end

@testset "a missing library is named" begin
    code = """try solve_file("examples/paper") catch exception showerror(stdout, exception) end"""
    output = withenv(() -> read(julia(code), String), "RANKDROP_LIBRARY" => "/no/such/library")
    @test occursin("/no/such/library", output) && occursin("Pkg.build", output)
end

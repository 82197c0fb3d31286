# Worker pools and checkpoints, with real workers on the loopback address.

using Distributed

# Tells how many units have gone to workers. At one of them, it kills the worker that is about to get it.
mutable struct WatchedPool <: AbstractWorkerPool
    inner::WorkerPool
    taken::Int
    fatal::Int
end

function Base.take!(pool::WatchedPool)
    worker = take!(pool.inner)
    if (pool.taken += 1) == pool.fatal
        # The worker is then busy, so the unit has been sent by the time that it dies.
        remote_do(Core.eval, worker, Main, :(Libc.systemsleep(0.3); ccall(:raise, Cint, (Cint,), 9)))
    end
    return worker
end

Base.put!(pool::WatchedPool, worker::Int) = put!(pool.inner, worker)

function bytes_of(value)
    io = IOBuffer()
    serialize(io, value)
    return take!(io)
end

function distance(task; options...)
    file = load("benches/problems/distance")
    return task(file["objective"], file["equations"]; variables = file["variables"], options...)
end

function cubics(; options...)
    family = RankDrop.Family(["x^3 + p*x + q"]; variables = ["x"], parameters = ["p", "q"])
    return solve(family, [[-k, k % 3] for k in 1:6]; options...)
end

kinds_in(folder) = [first(split(name, '-')) for name in readdir(folder) if endswith(name, ".answer")]

@testset "worker pools and checkpoints" begin
    # Compiling would take the workers longer than their work.
    exeflags = `--startup-file=no --compile=min -O0 --project=$(Base.active_project())`
    added = addprocs(2; restrict = true, exeflags)
    try
        expected = distance(real_points)
        for (task, kinds) in (
            ((; options...) -> distance(real_points; precision = 120, options...)) => ["paths", "boxes"],
            ((; options...) -> distance(critical_points; options...)) => ["paths", "refinement"],
            cubics => ["rows"],
        )
            mktempdir() do checkpoint
                pool = WatchedPool(WorkerPool(added), 0, 0)
                @test bytes_of(task(; pool, checkpoint)) == bytes_of(task())
                # With a pool, only the workers' answers are saved.
                @test kinds ⊆ kinds_in(checkpoint) && pool.taken >= length(kinds_in(checkpoint))
            end
        end
        mktempdir() do checkpoint
            pool = WatchedPool(WorkerPool(added), 0, 0)
            distance(real_points; checkpoint)
            @test bytes_of(distance(real_points; pool, checkpoint)) == bytes_of(expected) && pool.taken == 0
        end

        @testset "the recipe in the manual" begin
            recipe = match(r"```julia\n(.*?)```"s, read(joinpath(ROOT, "docs/large.md"), String))[1]
            problem = """F, g, variables = [["x^30 + y - 2", "y^30 + x - 2"]], [], ["x", "y"]\n"""
            mktempdir() do folder
                points = cd(() -> include_string(Module(), problem * replace(recipe, "addprocs(8)" => "")), folder)
                # Two convex curves like parabolas, one upright and one on its side, cross in four points.
                @test length(points) == 4 && "paths" in kinds_in(joinpath(folder, "problem.run"))
            end
        end

        @test thrown(() -> distance(real_points; pool = added)) isa ArgumentError
        @test thrown(() -> distance(real_points; pool = WorkerPool(added), time_limit = 0)).kind == :time_limit
        @test occursin("damaged", thrown(() -> RankDrop.run_unit(zeros(UInt8, 100))).msg)

        Sys.isunix() && @testset "a worker is killed during a solve" begin
            pool = WatchedPool(WorkerPool(added), 0, 3)
            @test bytes_of(distance(real_points; pool)) == bytes_of(expected)
            @test length(added ∩ procs()) == 1
            pool.fatal = pool.taken + 2
            @test occursin("No active worker", thrown(() -> distance(real_points; pool)).msg)
        end
    finally
        rmprocs(added ∩ procs())
    end
end

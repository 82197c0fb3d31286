# Measures what the binding adds: the time to bring a large result into Julia, and to stop after an interrupt.

using RankDrop

include("../test/problems.jl")

function main()
    file = load("benches/problems/sparse")
    entries = RankDrop.system_entries(file["matrix"], file["equations"])
    problem, _ = RankDrop.read_problem(entries; variables = file["variables"])
    began = time()
    seconds = RankDrop.run_task("solve", problem) do job
        solved = time() - began
        println("solve $(round(solved; digits = 2)) s")
        # Looked up at run time, so that the first call pays for compiling, as in a user's first solve.
        for call in ("first", "second")
            transfer = @elapsed solution = Base.invokelatest(RankDrop.read_solution, job, problem)
            println("$(length(solution)) points: $call transfer $(round(transfer; digits = 3)) s")
        end
        return solved
    end
    Base.exit_on_sigint(false)
    for delay in round.([0.05, 0.2, 0.5] * seconds; digits = 2)
        run(`sh -c "sleep $delay; kill -INT $(getpid())"`; wait = false)
        due = time() + delay
        try
            RankDrop.run_task(identity, "solve", problem)
            error("the solve ended before the interrupt")
        catch exception
            exception isa InterruptException || rethrow()
            println("interrupt at $delay s: back after $(round(time() - due; digits = 3)) s")
        end
    end
end

main()

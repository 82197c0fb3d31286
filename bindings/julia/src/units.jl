# Carries a job's work units to a pool of `Distributed` workers, and their answers back. The library decides what they
# are, and checks them.

const UNIT_PAUSE = 0.002

# What a worker runs. It takes one thread, since a pool has a worker for each core.
function run_unit(unit::Vector{UInt8})
    with_handle(rankdrop_options_new()) do settings
        check(rankdrop_set(settings, "threads", "1"))
        with_handle(rankdrop_start_unit(unit, length(unit), settings)) do job
            while check(rankdrop_wait(job, LONGEST_PAUSE)) == 0
                yield()
            end
            return bytes_field(job, "bytes")
        end
    end
end

function bytes_field(job, field)
    buffer = Vector{UInt8}(undef, check(rankdrop_get_bytes(job, field, 0, C_NULL, 0)))
    check(rankdrop_get_bytes(job, field, 0, buffer, length(buffer)))
    return buffer
end

function wants_units(pool, options)
    haskey(options, :units) && throw(ArgumentError("units: give a `pool` instead"))
    pool isa Union{Nothing,Distributed.AbstractWorkerPool} && return pool !== nothing
    throw(ArgumentError("pool: expected a Distributed worker pool, found $(typeof(pool))"))
end

mutable struct Courier
    job::Int64
    pool::Distributed.AbstractWorkerPool
    # The workers that have loaded this package.
    prepared::Set{Int}
    # The task that waits for a free worker, while there are units.
    feeder::Union{Task,Nothing}
    is_over::Bool
    # What no second try would mend.
    fatal::Any
end

# Runs `wait(pause)`, where `pause(seconds)` serves the pool for about that long.
with_pool(wait, job, ::Nothing) = wait(sleep)

function with_pool(wait, job, pool)
    courier = Courier(job, pool, Set{Int}(), nothing, false, nothing)
    try
        return wait(seconds -> serve(courier, seconds))
    finally
        courier.is_over = true
    end
end

function serve(courier::Courier, seconds)
    courier.fatal === nothing || throw(courier.fatal)
    if courier.feeder === nothing || istaskdone(courier.feeder)
        unit = check(rankdrop_take_unit(courier.job, 0.0))
        unit == 0 || (courier.feeder = @async reporting(() -> feed(courier, unit), courier))
    end
    return sleep(min(seconds, UNIT_PAUSE))
end

function reporting(work, courier)
    try
        work()
    catch exception
        courier.fatal = exception
    end
end

function feed(courier, unit)
    while unit != 0
        worker = try
            take!(courier.pool)
        catch
            rankdrop_free(unit)
            rethrow()
        end
        let unit = unit
            @async reporting(() -> deliver(courier, worker, unit), courier)
        end
        unit = courier.is_over ? 0 : check(rankdrop_take_unit(courier.job, 0.0))
    end
end

# A unit that is freed without an answer is handed out again. The pool drops a worker that has died.
function deliver(courier, worker, unit)
    try
        courier.is_over && return
        if !(worker in courier.prepared)
            Distributed.remotecall_wait(Base.require, worker, Base.PkgId(@__MODULE__))
            push!(courier.prepared, worker)
        end
        answer = Distributed.remotecall_fetch(run_unit, worker, bytes_field(unit, "bytes"))
        check(rankdrop_finish_unit(unit, answer, length(answer)))
    catch exception
        cause = exception isa Distributed.RemoteException ? exception.captured.ex : nothing
        cause isa ArgumentError && throw(located("worker $worker", cause))
        # A worker's time limit is the job's own, and has passed here too.
        is_lost = exception isa Union{Distributed.ProcessExitedException,Base.IOError,EOFError} || cause isa Failure
        is_lost || !(worker in Distributed.procs()) || rethrow()
    finally
        rankdrop_free(unit)
        put!(courier.pool, worker)
    end
end

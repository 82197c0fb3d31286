# How much of the solution set a result holds: read from a job, and put in words.

const Finite = Union{Bool,Nothing}

function read_finite(job, field = "finite", index = 1)
    flags = integers_field(job, field, index)
    return isempty(flags) ? nothing : flags[1] == 1
end

function read_stopped(job)
    cause = text_field(job, "stopped")
    return isempty(cause) ? nothing : Symbol(cause)
end

extent(result) = "(completeness: $(result.completeness), finite: $(something(result.finite, "unknown")))"

# The lines under a result's summary.
function show_caveats(io::IO, finite, stopped = nothing)
    if stopped !== nothing
        cause = stopped == :time_limit ? "at the time limit" : "on request"
        print(io, "\nPartial: stopped $cause, so points may be missing.")
    end
    if finite === false
        print(io, "\nNot finite: there are also curves or larger sets of complex solutions, ")
        print(io, "whose points are not listed.")
    end
end

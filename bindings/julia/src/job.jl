# Runs one of the library's tasks on a problem.
#
# A long `ccall` would hold back Ctrl-C, other tasks and the garbage collector. So the job runs on the library's
# threads, and the calling task sleeps between polls.

const LONGEST_PAUSE = 0.05
# A sleep lasts longer than the smallest jobs do, so the first wait is inside the library.
const FIRST_WAIT = 0.002
const SILENT_SECONDS = 1.0
const CANCEL_PATIENCE = 1.0
const OF_A_SOLUTION = ("real", "complex", "rational")
const WITH_PARTIAL_RESULTS = ("real", "complex", "minimize", "maximize", "sample")

# Returns `read(job)` for the finished job. Options that are not the binding's own go to the library unread.
function run_task(read, task, problem::Problem; weights = nothing, options...)
    entries = problem.entries
    parts = [entry.part for entry in entries]
    if parts == ["result"] && !(task in OF_A_SOLUTION)
        refuse("a loaded solution holds no problem; it gives only real, complex and rational points")
    end
    "family" in parts && return run_instance(read, task, entries[1].value, entries[2].value; options...)
    with_handle("result" in parts ? rankdrop_from_json("any", entries[end].value) : Int64(0)) do result
        parts == ["result"] && return launch(read, task, 0, result; options...)
        return with_draft(draft -> launch(read, task, draft, result; options...), problem, weights)
    end
end

function with_draft(use, problem::Problem, weights)
    is_file = !isempty(problem.entries) && problem.entries[1].part == "file"
    names = join(problem.variables, ',')
    with_handle(is_file ? rankdrop_from_json("problem", problem.entries[1].value) : rankdrop_problem_new(names)) do draft
        set_all(draft, (:characteristic => is_file ? nothing : problem.characteristic, :weights => weights))
        for entry in problem.entries
            if entry.part in PROPERTIES
                set_all(draft, (entry.part => entry.value,))
            elseif !is_file && entry.part != "result"
                check(add_polynomial(draft, entry.part, entry.row, entry.value))
            end
        end
        return use(draft)
    end
end

# The same for a saved family and the text of one row.
function run_instance(read, task, json, row; options...)
    with_handle(rankdrop_from_json("family", json)) do family
        with_handle(rankdrop_rows_new(family, C_NULL, 0)) do rows
            check(rankdrop_add_text(rows, "row", 0, row))
            return launch(batch -> with_result(read, batch, "row"), task, rows; options...)
        end
    end
end

# The same for the handle of a problem or of rows.
function launch(read, task, draft, result = 0; quiet::Bool = false, pool = nothing, options...)
    is_partial = task in WITH_PARTIAL_RESULTS && option_text(get(options, :partial, false)) in ("true", "1")
    with_handle(rankdrop_options_new()) do settings
        set_all(settings, options)
        set_all(settings, (:units => wants_units(pool, options),))
        with_handle(rankdrop_start(task, draft, result, settings)) do job
            await(job, !quiet && isinteractive() && is_watched(stderr), is_partial, pool)
            return read(job)
        end
    end
end

function set_all(handle, values)
    for (name, value) in values
        value === nothing || check(rankdrop_set(handle, string(name), option_text(value)))
    end
end

option_text(value) = string(value)
option_text(value::Integer) = string(big(value))
option_text(value::Real) = isinteger(value) ? string(BigInt(value)) : string(Float64(value))
option_text(values::List) = join(map(option_text, values), ',')

add_polynomial(draft, part, row, text::String) = rankdrop_add_text(draft, part, row, text)

function add_polynomial(draft, part, row, terms::Terms)
    hexadecimal(c) = string(numerator(c); base = 16) * '/' * string(denominator(c); base = 16)
    coefficients = join((hexadecimal(c) for c in terms.coefficients), ',')
    exponents = Int64[e for monomial in terms.exponents for e in monomial]
    return rankdrop_add_big_terms(draft, part, row, coefficients, 16, exponents, length(exponents))
end

is_watched(io) = io isa Base.TTY || get(io, :jupyter, false)

function await(job, show_progress, is_partial, pool)
    try
        with_pool(pause -> poll(job, show_progress, pause), job, pool)
    catch exception
        exception isa InterruptException && is_partial && salvage(job, show_progress) || rethrow()
    finally
        stop(job)
    end
end

# Stops the job, and tells whether it has a result all the same. A second interrupt ends this wait too.
function salvage(job, show_progress)
    rankdrop_cancel(job)
    try
        poll(job, show_progress)
    catch exception
        exception isa Failure || rethrow()
        return false
    end
    return true
end

function poll(job, show_progress, pause = sleep)
    began, shown = time(), ""
    rankdrop_wait(job, FIRST_WAIT)
    try
        while check(rankdrop_wait(job, 0.0)) == 0
            seconds = time() - began
            if show_progress && seconds >= SILENT_SECONDS
                shown = replace_line(shown, progress_line(job, seconds))
            end
            pause(clamp(seconds / 10, 0.001, LONGEST_PAUSE))
        end
    finally
        replace_line(shown, "")
    end
end

# Freeing a running job would wait for its threads inside one `ccall`.
function stop(job)
    rankdrop_cancel(job)
    deadline = time() + CANCEL_PATIENCE
    while rankdrop_wait(job, 0.0) == 0 && time() < deadline
        sleep(0.005)
    end
end

function progress_line(job, seconds)
    percent = round(Int, 100 * parse(Float64, text_field(job, "progress")))
    line = "rankdrop: $(text_field(job, "stage")), $percent% ($(round(Int, seconds)) s)"
    for best in doubles_field(job, "best")
        line *= ", best so far $(round(best; sigdigits = 10))"
    end
    return first(line, max(displaysize(stderr)[2] - 1, 0))
end

function replace_line(old, new)
    if new != old
        print(stderr, '\r', rpad(new, length(old)), isempty(new) ? "\r" : "")
        flush(stderr)
    end
    return new
end

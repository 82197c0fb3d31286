# Takes what the user typed apart into polynomials, each with its part and row in the ABI.

# A polynomial, with its part and row in the ABI and its place in messages.
struct Entry
    part::String
    row::Int
    place::String
    value::Any
end

const List = Union{AbstractVector,Tuple}

# Puts the place in front of the message of bad input, as the library does.
function map_entry(transform, entry::Entry)
    value = try
        transform(entry.value)
    catch exception
        exception isa ArgumentError ? rethrow(located(entry.place, exception)) : rethrow()
    end
    return Entry(entry.part, entry.row, entry.place, value)
end

# Extensions add methods for their matrices.
matrix_rows(F::AbstractMatrix) = eachrow(F)
matrix_rows(F::List) = any(row -> row isa List, F) ? F : (F,)
matrix_rows(F) = refuse("matrix: expected a matrix or a vector of rows, not a $(typeof(F))")

function matrix_entries(F)
    entries = Entry[]
    for (i, row) in enumerate(matrix_rows(F))
        row isa List || refuse("matrix row $i: expected a vector of entries, not a $(typeof(row))")
        isempty(row) && refuse("matrix row $i: it has no entries")
        for (j, value) in enumerate(row)
            push!(entries, Entry("matrix", i - 1, "matrix row $i, column $j", value))
        end
    end
    return entries
end

listed(values::List) = collect(Any, values)
listed(::Nothing) = []
listed(value) = Any[value]

is_equation(f) = f isa Bool || is_call(f, :(==)) || (f isa AbstractString && '=' in f)

# Whether `F` stands for a matrix or equations, and not for an objective.
is_system(F) = F === nothing || is_equation(F) || is_matrix(F)
is_matrix(F) = which(matrix_rows, Tuple{typeof(F)}) != which(matrix_rows, Tuple{Nothing})

# A flat vector that holds an equation is a list of equations.
function system_entries(F, g)
    are_equations = F === nothing || is_equation(F) || (F isa List && (isempty(F) || any(is_equation, F)))
    return are_equations ? equation_entries([listed(F); listed(g)]) : [matrix_entries(F); equation_entries(g)]
end

objective_entries(objective, g) = [Entry("objective", 0, "objective", objective); equation_entries(g)]

const COMPARED = "a comparison was decided before RankDrop saw it"

function equation_entry(i, f)
    f isa Bool && refuse("equation $i: $COMPARED; quote it, or write `f - g` in place of `f == g`")
    return Entry("equations", 0, "equation $i", f)
end

inequality_entry(i, h::Comparison) = Entry(h.part, 0, "inequality $i", h.polynomial)
inequality_entry(i, h::Union{AbstractString,Expr}) = Entry("inequalities", 0, "inequality $i", h)

function inequality_entry(i, h)
    cause = h isa Bool ? COMPARED : "expected a string or a quoted expression"
    refuse("inequality $i: $cause; pass a polynomial through RankDrop's non_negative, positive or non_zero")
end

equation_entries(g) = Entry[equation_entry(i, f) for (i, f) in enumerate(listed(g))]
inequality_entries(inequalities) = Entry[inequality_entry(i, h) for (i, h) in enumerate(listed(inequalities))]

# Splits each quotient in two.
function with_denominators(entries)
    split = Entry[]
    for entry in entries
        f = as_quotient(entry.value)
        push!(split, Entry(entry.part, entry.row, entry.place, f isa Quotient ? f.numerator : f))
        f isa Quotient && push!(split, Entry("denominator", 0, "$(entry.place), denominator", f.denominator))
    end
    return split
end

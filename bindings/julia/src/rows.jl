# Rows of values for a family, as the user gives them and as the library takes them.

is_array_of_rows(values) = values isa AbstractMatrix
is_array_of_rows(values::List) = isempty(values) || any(row -> row isa Union{List,Named}, values)

function read_rows(values, parameters)
    is_array_of_rows(values) || return [read_row(values, parameters)]
    rows = values isa AbstractMatrix ? eachrow(values) : values
    place(i, row) = map_entry(row -> read_row(row, parameters), Entry("row", 0, "row $i", row)).value
    return Vector{Any}[place(i, row) for (i, row) in enumerate(rows)]
end

read_row(row, parameters) = listed(row)

function read_row(row::Named, parameters)
    named = Dict(string(name) => value for (name, value) in pairs(row))
    return Any[get(() -> refuse("there is no value for `$name`"), named, name) for name in parameters]
end

row_text(row) = join(map(exact_text, row), ',')

exact_text(x::Union{Integer,Rational,AbstractFloat}) = isfinite(x) ? value_text(Rational{BigInt}(x)) : string(x)
# Anything else is left to the library, so that it fails its own row only. A comma would split it in two.
exact_text(other) = replace(replace(replace(string(other), "//" => "/"), ',' => ';'), '\0' => '?')

function with_rows(use, family, rows, width)
    are_doubles = all(row -> length(row) == width && all(x -> x isa Float64, row), rows)
    doubles = are_doubles ? Float64[x for row in rows for x in row] : Float64[]
    with_handle(rankdrop_rows_new(family, doubles, length(doubles))) do table
        isempty(doubles) && foreach(row -> check(rankdrop_add_text(table, "row", 0, row_text(row))), rows)
        return use(table)
    end
end

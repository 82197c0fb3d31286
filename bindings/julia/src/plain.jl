# Results that are nothing but their fields, which are what is compared and saved. The library writes their summaries.

const SHOWN_POINTS = 10

abstract type Plain end

is_compared(name) = name != :variables && !startswith(string(name), '_')
public_fields(x::Plain) = Any[getfield(x, name) for name in fieldnames(typeof(x)) if is_compared(name)]

Base.:(==)(x::Plain, y::Plain) = typeof(x) == typeof(y) && public_fields(x) == public_fields(y)
Base.hash(x::Plain, h::UInt) = hash(public_fields(x), h)

# One that is a vector of its `points`.
abstract type Listing{P} <: AbstractVector{P} end

Base.size(listing::Listing) = size(listing.points)
Base.getindex(listing::Listing, i::Int) = listing.points[i]
Base.show(io::IO, ::MIME"text/plain", listing::Listing) = show_listing(io, listing._summary, listing.points)

# The fields of every result that lists points.
read_listing(job) = (variables = texts_field(job, "variable"), _json = text_field(job, "json"))

# The fields by which a point in a box is indexed and printed.
read_style(job, listing) = (_names = listing.variables, _digits = digits_at(Int(integer_field(job, "precision"))))

first_line(summary) = first(split(summary, '\n'))

function show_listing(io::IO, summary, points)
    print(io, summary)
    foreach(point -> print(io, "\n  ", point), Iterators.take(points, SHOWN_POINTS))
    length(points) > SHOWN_POINTS && print(io, "\n  and ", length(points) - SHOWN_POINTS, " more")
    return nothing
end

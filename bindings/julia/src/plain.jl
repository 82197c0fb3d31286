# Results that are nothing but their fields, which are what is compared and saved. The library writes their summaries.

const SHOWN_POINTS = 10

abstract type Plain end

public_fields(x::Plain) = Any[getfield(x, name) for name in fieldnames(typeof(x)) if !startswith(string(name), '_')]

Base.:(==)(x::Plain, y::Plain) = typeof(x) == typeof(y) && public_fields(x) == public_fields(y)
Base.hash(x::Plain, h::UInt) = hash(public_fields(x), h)

# One that is a vector of its `points`.
abstract type Listing{P} <: AbstractVector{P} end

Base.size(listing::Listing) = size(listing.points)
Base.getindex(listing::Listing, i::Int) = listing.points[i]
Base.show(io::IO, ::MIME"text/plain", listing::Listing) = show_listing(io, listing._summary, listing.points)

first_line(summary) = first(split(summary, '\n'))

function show_listing(io::IO, summary, points)
    print(io, summary)
    foreach(point -> print(io, "\n  ", point), Iterators.take(points, SHOWN_POINTS))
    length(points) > SHOWN_POINTS && print(io, "\n  and ", length(points) - SHOWN_POINTS, " more")
    return nothing
end

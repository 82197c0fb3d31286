# A result that is nothing but its fields: they are what is compared and saved.

abstract type Plain end

public_fields(x::Plain) = Any[getfield(x, name) for name in fieldnames(typeof(x)) if !startswith(string(name), '_')]

Base.:(==)(x::Plain, y::Plain) = typeof(x) == typeof(y) && public_fields(x) == public_fields(y)
Base.hash(x::Plain, h::UInt) = hash(public_fields(x), h)

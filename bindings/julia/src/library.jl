# The C ABI, with failure codes thrown as exceptions.

const ABI_VERSION = 1
const MESSAGE_BYTES = 1024
const STAGE_BYTES = 256
const BAD_INPUT = 1
const WRONG_RESULT = 6
const FAILURE_KINDS = Dict(2 => :limit, 3 => :time_limit, 4 => :cancelled, 5 => :field_too_small)

"""
    RankDrop.Failure <: Exception

A failure that is not bad input, which throws `ArgumentError`. `msg` explains it, and `kind` is `:limit`,
`:time_limit`, `:field_too_small`, `:cancelled` or `:internal`. Later releases may add kinds.
"""
struct Failure <: Exception
    kind::Symbol
    msg::String
end

Base.showerror(io::IO, failure::Failure) = print(io, "RankDrop.Failure(:", failure.kind, "): ", failure.msg)

located(place, failure::Failure) = Failure(failure.kind, "$place: $(failure.msg)")
located(place, error::ArgumentError) = ArgumentError("$place: $(error.msg)")

const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

function library_path()
    path = get(ENV, "RANKDROP_LIBRARY", "")
    return isempty(path) ? normpath(@__DIR__, "..", "deps", "lib", "librankdrop." * Libdl.dlext) : path
end

# Opened at first use, so that the package loads and precompiles before it is built.
function library()
    LIBRARY[] == C_NULL || return LIBRARY[]
    path = library_path()
    opened = try
        Libdl.dlopen(path)
    catch exception
        exception isa ErrorException || rethrow()
        error("$(exception.msg)\nRun Pkg.build(\"RankDrop\"), or set RANKDROP_LIBRARY to the library's path.")
    end
    version = ccall(Libdl.dlsym(opened, :rankdrop_abi_version), Int64, ())
    version == ABI_VERSION || error("$path has ABI version $version, and this package needs $ABI_VERSION")
    return LIBRARY[] = opened
end

__init__() = (LIBRARY[] = C_NULL)

for (name, types) in (
    :rankdrop_status => (Int64,),
    :rankdrop_message => (Int64, Ptr{UInt8}, Int64),
    :rankdrop_problem_new => (Cstring,),
    :rankdrop_from_json => (Cstring, Cstring),
    :rankdrop_load => (Cstring,),
    :rankdrop_save => (Int64, Cstring, Cstring),
    :rankdrop_add_text => (Int64, Cstring, Int64, Cstring),
    :rankdrop_add_big_terms => (Int64, Cstring, Int64, Cstring, Int64, Ptr{Int64}, Int64),
    :rankdrop_rows_new => (Int64, Ptr{Float64}, Int64),
    :rankdrop_options_new => (),
    :rankdrop_set => (Int64, Cstring, Cstring),
    :rankdrop_start => (Cstring, Int64, Int64, Int64),
    :rankdrop_wait => (Int64, Float64),
    :rankdrop_cancel => (Int64,),
    :rankdrop_cancel_all => (),
    :rankdrop_get_text => (Int64, Cstring, Int64, Int64, Ptr{UInt8}, Int64),
    :rankdrop_get_result => (Int64, Cstring, Int64),
    :rankdrop_take_unit => (Int64, Float64),
    :rankdrop_start_unit => (Ptr{UInt8}, Int64, Int64),
    :rankdrop_finish_unit => (Int64, Ptr{UInt8}, Int64),
    :rankdrop_get_bytes => (Int64, Cstring, Int64, Ptr{UInt8}, Int64),
    :rankdrop_free => (Int64,),
)
    arguments = [Symbol(:argument, i) for i in 1:length(types)]
    @eval $name($(arguments...)) =
        ccall(Libdl.dlsym(library(), $(QuoteNode(name))), Int64, ($(types...),), $(arguments...))
end

function check(code::Int64)
    code >= 0 && return code
    buffer = Vector{UInt8}(undef, MESSAGE_BYTES)
    message = buffer_text(buffer, rankdrop_message(code, buffer, length(buffer)))
    status = rankdrop_status(code)
    throw(status in (BAD_INPUT, WRONG_RESULT) ? ArgumentError(message) : Failure(get(FAILURE_KINDS, status, :internal), message))
end

buffer_text(buffer, size) = String(resize!(buffer, size - 1))

function with_handle(use, code)
    handle = check(code)
    try
        return use(handle)
    finally
        rankdrop_free(handle)
    end
end

# Fields are indexed from 1 here. Numbers cross in hexadecimal, which takes linear time.
function text_field(job, field, index = 1)
    # A live field may change between a call for its size and a call for its text.
    is_live = field in ("stage", "progress", "best")
    size = is_live ? Int64(STAGE_BYTES) : check(rankdrop_get_text(job, field, index - 1, 16, C_NULL, 0))
    buffer = Vector{UInt8}(undef, size)
    return buffer_text(buffer, check(rankdrop_get_text(job, field, index - 1, 16, buffer, size)))
end

function integers_field(job, field, index = 1)
    numbers = BigInt[]
    for digits in split(text_field(job, field, index), ','; keepempty = false)
        push!(numbers, parse(BigInt, digits; base = 16))
    end
    return numbers
end

integer_field(job, field, index = 1) = integers_field(job, field, index)[1]

function fractions_field(job, field, index = 1)
    fraction(text) = reduce(//, (parse(BigInt, part; base = 16) for part in split(text, '/')))
    return Rational{BigInt}[fraction(text) for text in split(text_field(job, field, index), ','; keepempty = false)]
end

doubles_field(job, field, index = 1) = parse.(Float64, split(text_field(job, field, index), ','; keepempty = false))

texts_field(job, field) = String[text_field(job, field, i) for i in 1:integer_field(job, "$(field)_count")]

with_result(use, job, field, index = 1) = with_handle(use, rankdrop_get_result(job, field, index - 1))

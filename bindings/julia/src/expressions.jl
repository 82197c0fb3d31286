# Writes a quoted expression in the library's syntax. Nothing is evaluated, so nothing can overflow or be rounded.

const OPERATORS = Dict(:+ => "+", :- => "-", :* => "*", :/ => "/", :// => "/", :^ => "^")
const RELATIONS = (:(==), :!=, :≠, :<, :>, :<=, :≤, :>=, :≥)
const INTEGER_LITERALS = Symbol.(("@int128_str", "@uint128_str", "@big_str"))

function expression_text(expression)
    io = IOBuffer()
    for (i, part) in enumerate(relation_chain(expression))
        if isodd(i)
            write_expression(io, part)
        else
            part in RELATIONS || refuse("`$part` is not a relation; use ==, !=, <, <=, > or >=")
            print(io, ' ', part == :(==) ? "=" : part, ' ')
        end
    end
    return String(take!(io))
end

# Sides, with the relations between them.
function relation_chain(e)
    is_call(e, RELATIONS...) && length(e.args) == 3 && return e.args[[2, 1, 3]]
    return e isa Expr && e.head == :comparison ? e.args : [e]
end

is_call(e, operators...) = e isa Expr && e.head == :call && e.args[1] in operators

write_expression(io, name::Symbol) = print(io, name)

function write_expression(io, number)
    value = exact_number(number)
    print(io, numerator(value))
    isone(denominator(value)) || print(io, '/', denominator(value))
end

function write_expression(io, e::Expr)
    if is_call(e, :+, :-) && length(e.args) == 2
        print(io, e.args[1])
        write_operand(io, e.args[2])
    elseif is_call(e, :+, :-)
        write_sum(io, e)
    elseif is_call(e, :*) || (is_call(e, :/, ://, :^) && length(e.args) == 3)
        write_operand(io, e.args[2])
        write_later_operands(io, e)
    elseif e.head == :ref && e.args[1] isa Symbol && all(index -> index isa Integer, e.args[2:end])
        print(io, e.args[1], '[', join(e.args[2:end], ','), ']')
    elseif e.head == :macrocall && macro_name(e.args[1]) in INTEGER_LITERALS
        value = tryparse(BigInt, replace(e.args[end], "_" => ""))
        value === nothing ? refuse(INEXACT) : print(io, value)
    else
        refuse("`$(first(string(e), 80))` is not a polynomial; use only +, -, *, /, ^, variables and exact numbers")
    end
end

macro_name(name) = name isa GlobalRef ? name.name : name

# A long sum parses as a deep tree that leans left. It is written flat, without recursion.
function write_sum(io, e)
    chain = Expr[]
    while is_call(e, :+, :-) && length(e.args) > 2
        push!(chain, e)
        e = e.args[2]
    end
    write_operand(io, e)
    foreach(link -> write_later_operands(io, link), reverse!(chain))
end

function write_later_operands(io, e)
    for operand in e.args[3:end]
        print(io, OPERATORS[e.args[1]])
        write_operand(io, operand)
    end
end

function write_operand(io, operand)
    is_atom = operand isa Symbol || (operand isa Integer && operand >= 0)
    is_atom || print(io, '(')
    write_expression(io, operand)
    is_atom || print(io, ')')
end

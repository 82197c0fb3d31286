# The C ABI: linking, failures, handles and fields.

    # A saved external procedure would keep its path, so linking waits for the first use.
    link := proc()
        local paths, path, linked;
        if abi <> 0 then
            return NULL;
        end if;
        paths := remove(p -> p = "", [getenv("RANKDROP_LIBRARY"), op(builtLibrary)]);
        if paths = [] then
            error "set the environment variable RANKDROP_LIBRARY to the library's full path";
        end if;
        path := paths[1];
        linked := table();
        linked["abi_version"] := define_external('rankdrop_abi_version',
            'RETURN'::integer[8], 'LIB' = path);
        if linked["abi_version"]() <> 1 then
            error "%1 does not have ABI version 1", path;
        end if;
        linked["message"] := define_external('rankdrop_message',
            'code'::integer[8], 'buffer'::ARRAY('datatype' = integer[1], 'order' = 'C_order'), 'capacity'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["problem_new"] := define_external('rankdrop_problem_new',
            'variables'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["from_json"] := define_external('rankdrop_from_json',
            'kind'::string[], 'json'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["load"] := define_external('rankdrop_load',
            'location'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["save"] := define_external('rankdrop_save',
            'handle'::integer[8], 'field'::string[], 'location'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["add_big_terms"] := define_external('rankdrop_add_big_terms',
            'problem'::integer[8], 'part'::string[], 'row'::integer[8], 'coefficients'::string[], 'base'::integer[8],
            'exponents'::ARRAY('datatype' = integer[8], 'order' = 'C_order'), 'exponent_count'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["add_text"] := define_external('rankdrop_add_text',
            'problem'::integer[8], 'part'::string[], 'row'::integer[8], 'text'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["rows_new"] := define_external('rankdrop_rows_new',
            'family'::integer[8], 'cells'::ARRAY('datatype' = float[8], 'order' = 'C_order'), 'count'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["options_new"] := define_external('rankdrop_options_new',
            'RETURN'::integer[8], 'LIB' = path);
        linked["set"] := define_external('rankdrop_set',
            'handle'::integer[8], 'key'::string[], 'text'::string[],
            'RETURN'::integer[8], 'LIB' = path);
        linked["start"] := define_external('rankdrop_start',
            'task'::string[], 'problem'::integer[8], 'result'::integer[8], 'settings'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["wait"] := define_external('rankdrop_wait',
            'job'::integer[8], 'seconds'::float[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["get_text"] := define_external('rankdrop_get_text',
            'job'::integer[8], 'field'::string[], 'position'::integer[8], 'base'::integer[8],
            'buffer'::ARRAY('datatype' = integer[1], 'order' = 'C_order'), 'capacity'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["get_result"] := define_external('rankdrop_get_result',
            'job'::integer[8], 'field'::string[], 'position'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        linked["free"] := define_external('rankdrop_free',
            'handle'::integer[8],
            'RETURN'::integer[8], 'LIB' = path);
        abi := eval(linked);
        NULL;
    end proc;

    failureText := proc(code)
        local buffer;
        buffer := Array(1 .. 1024, 'datatype' = integer[1], 'order' = 'C_order');
        abi["message"](code, buffer, 1024);
        StringTools:-FromByteArray(buffer);
    end proc;

    checked := proc(code)
        if code < 0 then
            error "rankdrop: %1", failureText(code);
        end if;
        code;
    end proc;

    own := proc(code)
        handles := [checked(code), op(handles)];
        code;
    end proc;

    releaseLast := proc()
        abi["free"](handles[1]);
        handles := subsop(1 = NULL, handles);
        NULL;
    end proc;

    release := proc()
        while handles <> [] do
            releaseLast();
        end do;
        NULL;
    end proc;

    # Calls work on the further arguments, and frees all handles.
    guarded := proc(work)
        local outcome;
        link();
        release();
        try
            outcome := work(args[2 .. nargs]);
        finally
            release();
        end try;
        eval(outcome, 1);
    end proc;

    # Fields are indexed from 1 here.
    textField := proc(job, field, i)
        local capacity, buffer;
        # A live field may change between a call for its size and a call for its text.
        capacity := 256;
        buffer := Array(1 .. capacity, 'datatype' = integer[1], 'order' = 'C_order');
        if not member(field, {"stage", "progress", "best"}) then
            capacity := checked(abi["get_text"](job, field, i - 1, 10, buffer, 0));
            buffer := Array(1 .. capacity, 'datatype' = integer[1], 'order' = 'C_order');
        end if;
        checked(abi["get_text"](job, field, i - 1, 10, buffer, capacity));
        StringTools:-FromByteArray(buffer);
    end proc;

    # The library writes a double that has overflowed as inf, which to Maple is a name.
    numbersField := proc(job, field, i)
        parse(cat("[", StringTools:-SubstituteAll(textField(job, field, i), "inf", "Float(infinity)"), "]"));
    end proc;

    # FAIL if the field is empty.
    numberField := proc(job, field)
        op(1, [op(numbersField(job, field, 1)), FAIL]);
    end proc;

    truthField := proc(job, field, i)
        local flags;
        flags := numbersField(job, field, i);
        `if`(flags = [], FAIL, evalb(flags = [1]));
    end proc;

    polynomialField := proc(job, field, i, scale)
        local c, k;
        c := numbersField(job, field, i);
        add(c[k] / scale * _Z^(k - 1), k = 1 .. nops(c));
    end proc;

    groups := proc(items, size)
        local k;
        [seq(items[(k - 1) * size + 1 .. k * size], k = 1 .. nops(items) / size)];
    end proc;

    rangesField := proc(job, field, i)
        groups(numbersField(job, field, i), 2);
    end proc;

function [results, histories] = czsweep_load(file)
%CZSWEEP_LOAD Read a czsweep result file, in Octave or MATLAB.
%   RESULTS = CZSWEEP_LOAD(FILE) has the fields
%     summary   one column vector for each column, with one element for each run
%     grids     for each grid, every column shaped like the grid, as from NDGRID,
%               without the axes that have one value
%     input     the text of the sweep file
%   Words, such as material and status, are cell arrays of text. NaN stands
%   where a value does not apply, and in h for the converged solver.
%
%   [RESULTS, HISTORIES] = CZSWEEP_LOAD(FILE) also reads the histories, as a
%   cell array in the order of the summary. A run without one has [].
%
%   Example:
%     [results, histories] = czsweep_load('rupture-tables.h5');
%     s = results.summary;
%     history = histories{s.beta == 2 & strcmp(s.material, 'elastic')};
%     plot(history.time, history.cz_length)

    if isfile([file '.journal'])
        warning('czsweep:unfinished', ['%s lacks the latest runs, as its sweep is running ' ...
                'or was killed; "czsweep run" completes the file'], file);
    end
    if ~isfile(file)
        error('czsweep:file', '%s: no such file', file);
    end
    try
        stored = read_parts(file, {'summary', 'grids', 'messages', 'input'});
        summary = name_choices(stored.summary, stored.messages);
    catch cause
        error('czsweep:file', '%s: not a czsweep result file (%s)', file, cause.message);
    end

    results = struct('summary', summary, 'grids', struct(), 'input', stored.input);
    for name = fieldnames(stored.grids)'
        rows = in_file_order(stored.grids.(name{1}).run) + 1;
        results.grids.(name{1}) = structfun(@(column) reshape(column(rows), size(rows)), ...
                                            summary, 'UniformOutput', false);
    end

    if nargout > 1
        histories = cell(size(summary.run));
        stored = read_parts(file, {'runs'});
        if isfield(stored, 'runs') && isstruct(stored.runs)
            for name = fieldnames(stored.runs)'
                number = str2double(regexp(name{1}, '\d+', 'match', 'once'));
                histories{number + 1} = as_columns(stored.runs.(name{1}));
            end
        end
    end
end

function summary = name_choices(stored, messages)
% Octave cannot read attributes, so the words of the file's flag_meanings are repeated here.
    words.material = {'elastic', 'viscoelastic'};
    words.plane = {'stress', 'strain'};
    words.status = {'ok', 'out_of_range', 'failed', 'timed_out', 'pending'};
    words.histories = {'none', 'tips', 'full'};
    words.message = strsplit(messages, newline, 'CollapseDelimiters', false);

    summary = as_columns(stored);
    for name = intersect(fieldnames(words), fieldnames(summary))'
        choices = [{''}, words.(name{1})];  % -1 stands where a choice does not apply.
        summary.(name{1}) = reshape(choices(summary.(name{1}) + 2), [], 1);
    end
end

function value = as_columns(value)
    if isstruct(value)
        value = structfun(@as_columns, value, 'UniformOutput', false);
    else
        value = double(value(:));
    end
end

function array = in_file_order(array)
% HDF5's last axis varies fastest, so both languages read the axes in reverse.
    array = squeeze(permute(double(array), ndims(array):-1:1));
    if isvector(array)
        array = array(:);
    end
end

function parts = read_parts(file, names)
    if exist('OCTAVE_VERSION', 'builtin')
        parts = load('-hdf5', file, names{:});
        return
    end
    for name = names
        parts.(name{1}) = read_in_matlab(file, ['/' name{1}], h5info(file, ['/' name{1}]));
    end
end

function value = read_in_matlab(file, path, info)
    if ~isfield(info, 'Groups')
        value = h5read(file, path);
        if ~isnumeric(value)
            value = deblank(char(value));
        end
        return
    end
    value = struct();
    for i = 1:numel(info.Datasets)
        name = info.Datasets(i).Name;
        value.(name) = h5read(file, [path '/' name]);
    end
    for i = 1:numel(info.Groups)
        group = info.Groups(i);
        name = matlab.lang.makeValidName(regexprep(group.Name, '.*/', ''));
        value.(name) = read_in_matlab(file, group.Name, group);
    end
end

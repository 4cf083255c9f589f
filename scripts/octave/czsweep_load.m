function [results, histories] = czsweep_load(file)
%CZSWEEP_LOAD Read a czsweep result file, in Octave or MATLAB.
%   RESULTS = CZSWEEP_LOAD(FILE) has the fields
%     summary   one column vector for each column, with one element for each run
%     grids     for each grid, every column shaped like the grid, as from NDGRID,
%               without the axes that have one value
%     input     the text of the sweep file
%     creeps, load_paths
%               a cell for each named series or path, with its name and columns
%   Words and names, such as material and creep, are cell arrays of text. NaN
%   stands where a value does not apply, and in h for the converged solver.
%
%   [RESULTS, HISTORIES] = CZSWEEP_LOAD(FILE) also reads the histories, as a
%   cell array in the order of the summary. A run without one has [].
%
%   The warning czsweep:outdated tells of runs from another solver_revision, and
%   czsweep:unfinished of a sweep that is running or was killed.
%
%   Example:
%     [results, histories] = czsweep_load('rupture-tables.h5');
%     s = results.summary;
%     history = histories{s.beta == 2 & strcmp(s.material, 'elastic')};
%     plot(history.time, history.cz_length)

    file = full_name(file);
    if isfile([file '.journal'])
        warning('czsweep:unfinished', ['%s lacks the latest runs, as its sweep is running ' ...
                'or was killed; "czsweep run" completes the file'], file);
    end
    check_readable(file);
    % All in one reading, as a sweep may replace the file at any moment.
    names = {'summary', 'grids', 'messages', 'input', 'solver_revision', 'creeps', 'load_paths'};
    if nargout > 1
        names{end + 1} = 'runs';
    end
    try
        stored = read_parts(file, names);
    catch cause
        error('czsweep:file', '%s: cannot be read, and may be damaged: %s', file, cause.message);
    end
    for name = {'summary', 'grids', 'messages', 'input'}
        if ~isfield(stored, name{1})
            error('czsweep:file', ['%s: /%s is missing or unreadable, so the file is damaged ' ...
                  'or not a czsweep result file'], file, name{1});
        end
    end
    try
        summary = name_choices(stored.summary, stored.messages);
        [summary, creeps] = name_codes(summary, 'creep', stored, 'creeps');
        [summary, load_paths] = name_codes(summary, 'load_path', stored, 'load_paths');
    catch cause
        error('czsweep:file', '%s: /summary is damaged, or from a later czsweep: %s', file, ...
              cause.message);
    end
    warn_of_other_revisions(file, summary, stored);

    results = struct('summary', summary, 'grids', struct(), 'input', stored.input, ...
                     'creeps', {creeps}, 'load_paths', {load_paths});
    for name = fieldnames(stored.grids)'
        if isfield(stored.grids.(name{1}), 'run')  % Anything else was added by a user.
            rows = in_file_order(stored.grids.(name{1}).run) + 1;
            results.grids.(name{1}) = structfun(@(column) reshape(column(rows), size(rows)), ...
                                                summary, 'UniformOutput', false);
        end
    end

    histories = cell(size(summary.run));
    if isfield(stored, 'runs') && isstruct(stored.runs)
        for name = fieldnames(stored.runs)'
            number = str2double(regexp(name{1}, '\d{6,}$', 'match', 'once'));
            if ~isnan(number)
                histories{number + 1} = as_columns(stored.runs.(name{1}));
            end
        end
    end
end

function yes = in_octave()
    yes = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end

function file = full_name(file)
    if isa(file, 'string') && isscalar(file)  % MATLAB's "text"
        file = char(file);
    end
    if ~ischar(file) || ~isrow(file)
        error('czsweep:file', 'FILE must be the name of one file');
    end
    if in_octave()
        file = tilde_expand(file);
        [target, status] = canonicalize_file_name(file);  % A journal lies beside a link's target.
        if status == 0
            file = target;
        end
    elseif strncmp(file, '~/', 2) && isunix()
        file = [getenv('HOME') file(2:end)];
    end
end

function check_readable(file)
% HDF5's readers give one message for every cause.
    if isfolder(file)
        error('czsweep:file', '%s: is a folder', file);
    end
    if ~isfile(file)
        cause = 'no such file';
        if in_octave()
            [~, status, reason] = stat(file);
            if status == 0
                cause = 'not a czsweep result file, as it is a pipe or a device';
            elseif errno() ~= errno_list().ENOENT
                cause = reason;
            end
        end
        error('czsweep:file', '%s: %s', file, cause);
    end
    [stream, cause] = fopen(file, 'r');
    if stream < 0
        error('czsweep:file', '%s: %s', file, cause);
    end
    signature = fread(stream, [1 8]);
    fclose(stream);
    if ~isequal(signature, [137 double('HDF') 13 10 26 10])
        error('czsweep:file', '%s: not a czsweep result file, as it is not HDF5', file);
    end
end

function warn_of_other_revisions(file, summary, stored)
    % That of solver/include/czsweep/solver.hpp. A test compares it with the program's.
    solver_revision = 2;

    if isfield(summary, 'solver_revision')
        revisions = summary.solver_revision(~isnan(summary.solver_revision));
    else
        revision = 1;  % Only files of the first revision lack /solver_revision.
        if isfield(stored, 'solver_revision')
            revision = double(stored.solver_revision);
        end
        tried = ismember(summary.status, {'ok', 'failed', 'timed_out'});
        revisions = repmat(revision, nnz(tried), 1);
    end
    others = {};
    for revision = reshape(setdiff(revisions, solver_revision), 1, [])
        count = nnz(revisions == revision);
        others{end + 1} = sprintf('%d run%s from solver_revision %d', count, ...
                                  repmat('s', 1, count ~= 1), revision);
    end
    if ~isempty(others)
        warning('czsweep:outdated', ['%s: the file holds %s, but this czsweep has revision %d; ' ...
                '`czsweep run --redo-outdated` solves a sweep''s runs again'], ...
                file, strjoin(others, ' and '), solver_revision);
    end
end

function summary = name_choices(stored, messages)
% Octave cannot read attributes, so the words of the file's flag_meanings are repeated here.
    words.material = {'elastic', 'viscoelastic'};
    words.plane = {'stress', 'strain'};
    words.sought = {'load', 'crack_half_length', 'critical_opening'};
    words.status = {'ok', 'out_of_range', 'failed', 'timed_out', 'pending'};
    words.histories = {'none', 'tips', 'full'};
    words.message = strsplit(messages, newline, 'CollapseDelimiters', false);

    is_column = structfun(@(item) isnumeric(item) && numel(item) == numel(stored.run), stored);
    names = fieldnames(stored);
    summary = as_columns(rmfield(stored, names(~is_column)));
    for name = intersect(fieldnames(words), fieldnames(summary))'
        choices = [{''}, words.(name{1})];  % -1 stands where a choice does not apply.
        summary.(name{1}) = reshape(choices(summary.(name{1}) + 2), [], 1);
    end
end

function [summary, definitions] = name_codes(summary, key, stored, parent)
% The column KEY holds codes, each of which names a group of PARENT.
    definitions = cell(0, 1);
    if ~isfield(summary, key)
        return
    end
    codes = summary.(key);
    summary.(key) = repmat({''}, size(codes));
    for code = reshape(unique(codes(~isnan(codes)), 'stable'), 1, [])
        name = sprintf('#%d', code);
        % Octave and MATLAB each put a letter before a name that starts with a digit.
        for field = {sprintf('_%d', code), sprintf('x%d', code)}
            if isfield(stored, parent) && isfield(stored.(parent), field{1})
                group = stored.(parent).(field{1});
                name = group.name;
                definitions{end + 1, 1} = setfield(as_columns(group), 'name', name);
            end
        end
        summary.(key)(codes == code) = {name};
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
% Those of the root's members that exist. HDF5's lock is turned off: some mounts have none, and
% czsweep never changes a file in place.
    variable = 'HDF5_USE_FILE_LOCKING';
    before = getenv(variable);
    restore = onCleanup(@() restore_variable(variable, before));
    setenv(variable, 'FALSE');
    if in_octave()
        read = @read_parts_in_octave;
    else
        read = @read_parts_in_matlab;
    end
    try
        parts = read(file, names);
    catch cause
        % HDF5 reads the variable once, so it came too late if this process has used HDF5 before.
        copy = [tempname() '.h5'];
        remove = onCleanup(@() delete_if_present(copy));
        if ~copy_bytes(file, copy)
            error('czsweep:file', '%s (nor could it be copied to %s, in case of a lock)', ...
                  cause.message, copy);
        end
        try
            parts = read(copy, names);
        catch
            rethrow(cause);
        end
    end
end

function restore_variable(name, value)
    if isempty(value) && in_octave()
        unsetenv(name);
    else
        setenv(name, value);
    end
end

function done = copy_bytes(from, to)
% Octave's COPYFILE would hand the names to a shell.
    streams = [fopen(from, 'r'), fopen(to, 'w')];
    done = all(streams >= 0);
    while done && ~feof(streams(1))
        bytes = fread(streams(1), 2^24, '*uint8');
        done = isempty(ferror(streams(1))) || feof(streams(1));
        done = done && fwrite(streams(2), bytes) == numel(bytes);
    end
    for stream = streams(streams >= 0)
        done = fclose(stream) == 0 && done;
    end
end

function delete_if_present(file)
    if isfile(file)
        delete(file);
    end
end

function parts = read_parts_in_octave(file, names)
    parts = struct();
    try
        parts = load('-hdf5', file, names{:});
    catch cause
        if isempty(strfind(cause.message, 'undefined'))  % LOAD returns nothing if no name exists.
            rethrow(cause);
        end
    end
end

function parts = read_parts_in_matlab(file, names)
    before = dir(file);
    parts = struct();
    for name = names
        path = ['/' name{1}];
        try
            info = h5info(file, path);
        catch cause
            if ismember(name{1}, {'solver_revision', 'creeps', 'load_paths'})
                continue
            end
            rethrow(cause);
        end
        parts.(name{1}) = read_in_matlab(file, path, info);
    end
    if ~isequal(dir(file), before)
        error('czsweep:file', 'a sweep replaced the file while it was read');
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
        value.(name) = read_in_matlab(file, [path '/' name], struct());
    end
    for i = 1:numel(info.Groups)
        group = info.Groups(i);
        name = matlab.lang.makeValidName(regexprep(group.Name, '.*/', ''));
        value.(name) = read_in_matlab(file, group.Name, group);
    end
end

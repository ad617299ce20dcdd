/* axiwave: transient waves in axisymmetric and plane-strain ground. See docs/api.md.
 *
 * The library never prints and never ends its caller. A call that can fail returns a status and
 * fills the caller's aw_error. Whatever a call hands out through `out` belongs to the caller, who
 * frees it with the matching aw_*_destroy(); those accept NULL. Strings and arrays that a getter
 * returns belong to the handle. All numbers are SI, and all text is UTF-8, in every locale.
 * Call the library from one thread at a time. */
#ifndef AXIWAVE_H
#define AXIWAVE_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define AW_API __attribute__((visibility("default")))

/* The values are the program's exit statuses. */
typedef enum { AW_OK = 0, AW_BAD_INPUT = 2, AW_FAILED = 3, AW_INTERRUPTED = 130 } aw_status;

typedef struct {
    char message[2048];
} aw_error;

AW_API const char *aw_version(void);

/* ---- Sessions: the processes that compute, and what they keep from run to run ---- */

typedef struct aw_session aw_session;

/* Optional, before the first session: starts PETSc with options, such as "-mat_mumps_icntl_7" and
 * "2". The words must last as long as the process. */
AW_API aw_status aw_start(int count, char **words, aw_error *error);

/* A session on every process of the job: one, or all that mpiexec started. The first session
 * starts MPI and PETSc unless the caller has; they are then stopped when the program exits.
 * With several processes, every call that takes a session is collective.
 * axiwave_mpi.h makes a session on a communicator of the caller's. */
AW_API aw_status aw_session_create(aw_session **out, aw_error *error);

/* A session of the calling process alone, whatever else the job holds. */
AW_API aw_status aw_session_create_alone(aw_session **out, aw_error *error);

/* Either of those, but PETSc is started only when a case needs a mesh, and so is MPI unless the job
 * has several processes. */
AW_API aw_status aw_session_create_deferred(bool alone, aw_session **out, aw_error *error);
AW_API void aw_session_destroy(aw_session *session);
AW_API int aw_session_rank(const aw_session *session);
AW_API int aw_session_size(const aw_session *session);

/* Caps the threads of each process's solves; 0 is all of its share of the cores that it is allowed,
 * which is the default. No result depends on their number. */
AW_API void aw_session_set_threads(aw_session *session, int most);
AW_API int aw_session_threads(const aw_session *session);

/* Gives every process the worst status of any, with that process's message. If `status` is a
 * failure and the others have not called within `seconds`, they are stuck in a collective call:
 * *stranded is set, and the caller should report the error and call aw_session_abort(). */
AW_API aw_status aw_session_agree(aw_session *session, aw_status status, double seconds,
                                  bool *stranded, aw_error *error);
AW_API void aw_session_abort(aw_session *session, aw_status status);

/* Fills record `index`, which starts as zeros. Returning true stops the handing out of tasks. */
typedef bool (*aw_task)(int index, void *record, void *context);

/* Does tasks 0 to count - 1, on the session's processes or, if it has one, on `workers` forked
 * copies of it. Afterwards every process holds all `count` records of `size` bytes. The record of
 * a task that did not run, or whose worker died, is all zeros. */
AW_API aw_status aw_session_share(aw_session *session, int workers, int count, aw_task task,
                                  void *context, void *records, int size, aw_error *error);

/* ---- Cases ---- */

typedef struct aw_case aw_case;

/* Reads a case's YAML. Its keys are checked later, so that aw_case_set() can complete it. */
AW_API aw_status aw_case_read(const char *path, aw_case **out, aw_error *error);

/* The same from text. Paths in it are relative to `folder`; NULL is the working folder. */
AW_API aw_status aw_case_parse(const char *text, const char *folder, aw_case **out,
                               aw_error *error);
AW_API aw_status aw_case_copy(const aw_case *original, aw_case **out, aw_error *error);
AW_API void aw_case_destroy(aw_case *subject);

/* Sets a dotted key ("domain.layers.0.thickness") to a YAML value ("150 mm"); "null" removes it.
 * The case is unchanged on failure. */
AW_API aw_status aw_case_set(aw_case *subject, const char *key, const char *value, aw_error *error);
AW_API aw_status aw_case_set_number(aw_case *subject, const char *key, double value,
                                    aw_error *error);

/* Whether `key` can exist in this case, whatever its value. */
AW_API aw_status aw_case_check_key(const aw_case *subject, const char *key, aw_error *error);

/* The number that the case gives for a key; NaN if it gives none. */
AW_API aw_status aw_case_get_number(const aw_case *subject, const char *key, double *value,
                                    aw_error *error);

/* The SI unit of a key that holds a number, such as "Pa"; "1" for a ratio. NULL for any other key.
 * The text lasts as long as the process. */
AW_API const char *aw_case_key_unit(const aw_case *subject, const char *key);

/* Whether the case gives the key, with any value. */
AW_API bool aw_case_has(const aw_case *subject, const char *key);

/* A key's single value as it is written; or NULL. It lasts until the case is changed. */
AW_API const char *aw_case_get_text(const aw_case *subject, const char *key);

/* What the case gives under a key, or with "" all of it, as JSON in which each value is the text
 * that was written. aw_case_set() takes that, too. The caller frees *json with free(). */
AW_API aw_status aw_case_as_json(const aw_case *subject, const char *key, char **json,
                                 aw_error *error);

/* Validates the case and the tables that it names. */
AW_API aw_status aw_case_check(const aw_case *subject, aw_error *error);

/* 16 hexadecimal digits that change with the model, or with any file that it reads. The summary
 * of a result holds them. */
AW_API aw_status aw_case_fingerprint(const aw_case *subject, char digits[17], aw_error *error);

/* A JSON Schema of the case, for editors. The caller frees *json with free(). */
AW_API aw_status aw_case_schema(char **json, aw_error *error);

/* The value of `text` ("-1 mil", "2") in the SI unit `unit` ("m"). */
AW_API aw_status aw_quantity_read(const char *text, const char *unit, double *value,
                                  aw_error *error);

/* ---- Plans: a case with its mesh, PML and step chosen ---- */

typedef struct aw_plan aw_plan;

/* The plan of the first solve. aw_result_plan() gives the one that met the tolerance. */
AW_API aw_status aw_plan_create(aw_session *session, const aw_case *subject, aw_plan **out,
                                aw_error *error);
AW_API void aw_plan_destroy(aw_plan *plan);

/* The model in SI, the choices and the expected cost, for people to read. */
AW_API const char *aw_plan_description(const aw_plan *plan);
AW_API int aw_plan_warning_count(const aw_plan *plan);
AW_API const char *aw_plan_warning(const aw_plan *plan, int index);

/* A word for that kind of warning, which never changes; see docs/commands.md. */
AW_API const char *aw_plan_warning_code(const aw_plan *plan, int index);

/* The receiver columns that a run will give, such as "d0.uz". */
AW_API int aw_plan_column_count(const aw_plan *plan);
AW_API const char *aw_plan_column_name(const aw_plan *plan, int column);
/* The name of the result's first column, "time" or "frequency"; its rows; and its value in one. */
AW_API const char *aw_plan_first_column(const aw_plan *plan);
AW_API int aw_plan_row_count(const aw_plan *plan);
AW_API double aw_plan_row(const aw_plan *plan, int row);

/* A load's size at the peak of its signal: a disk's total force. NaN in plane strain. */
AW_API double aw_plan_peak_load(const aw_plan *plan, int index);

/* The SI unit of a column so named: "m" for "d0.uz". NULL if the name ends in no quantity. */
AW_API const char *aw_column_unit(const char *name);

/* Writes the mesh with its PML in Gmsh's format; for a plan without one, that of the elements. A
 * file that axiwave did not write is kept. */
AW_API aw_status aw_plan_write_mesh(aw_session *session, const aw_plan *plan, const char *path,
                                    aw_error *error);

/* ---- Runs ---- */

typedef enum { AW_NOTE, AW_WARNING } aw_note_kind;

typedef struct aw_folder aw_folder;

/* Start from all zeros: every field is optional. */
typedef struct {
    const char *folder; /* where the result goes; NULL keeps it in memory only */
    bool resume;        /* continue from the checkpoint in the folder */

    /* In place of `folder`, for a session of one process: stage the result, and do not commit. */
    aw_folder *into;

    /* Keep this plan's mesh topology, PML and step, so that small changes of the case change the
     * result smoothly. The error is measured, but nothing is refined. */
    const aw_plan *like;

    /* Called on every process after each step, case or iteration; `total` is 0 where it is not
     * known. Returning true on any process cancels with AW_INTERRUPTED, after a checkpoint. */
    bool (*progress)(long done, long total, void *context);
    void (*note)(aw_note_kind kind, const char *text, void *context);
    void *context;

    double checkpoint_seconds; /* the time between checkpoints; 0 is three minutes */

    /* Called as each solve of a run begins, with a few words on it: "solve 2, to check". Progress
     * then counts that solve's steps. */
    void (*solving)(const char *text, void *context);
    void *reserved[7];
} aw_options;

typedef struct aw_result aw_result;

/* Solves the case, measures the error and refines, until that is within the tolerance. A result
 * that is not has a warning. `options` and `out` may be NULL. Every process gets the whole result.
 */
AW_API aw_status aw_run(aw_session *session, const aw_case *subject, const aw_options *options,
                        aw_result **out, aw_error *error);

typedef enum { AW_AGAINST_ENLARGED, AW_AGAINST_REFINED, AW_AGAINST_WAVENUMBER } aw_reference;

/* Solves the case and a reference for it, and measures the difference. */
AW_API aw_status aw_verify(aw_session *session, const aw_case *subject, aw_reference against,
                           const aw_options *options, aw_result **out, aw_error *error);

AW_API void aw_result_destroy(aw_result *result);
AW_API int aw_result_row_count(const aw_result *result);
AW_API int aw_result_column_count(const aw_result *result);
AW_API const char *aw_result_column_name(const aw_result *result, int column);

/* The column of that name, or -1. */
AW_API int aw_result_find_column(const aw_result *result, const char *name);
AW_API const double *aw_result_times(const aw_result *result);
/* What those are: "time" or "frequency". */
AW_API const char *aw_result_first_column(const aw_result *result);
AW_API const double *aw_result_history(const aw_result *result, int column);

/* The value of the largest magnitude, with its sign, in output.window. `time` may be NULL. */
AW_API double aw_result_peak(const aw_result *result, int column, double *time);

/* The estimated relative L2 error at a column's receiver or, with -1, at the worst receiver. NaN if
 * it was not measured. */
AW_API double aw_result_error(const aw_result *result, int column);

/* The plan of the solve that gave the result, for options.like. It belongs to the result. */
AW_API const aw_plan *aw_result_plan(const aw_result *result);

typedef enum { AW_KINETIC, AW_STRAIN, AW_TOTAL, AW_WORK } aw_energy_kind;

/* One value a row, or NULL if the case switched the energy off. Where a large run leaves rows out
 * of energy.csv, they are interpolated here. */
AW_API const double *aw_result_energy(const aw_result *result, aw_energy_kind kind);
AW_API int aw_result_warning_count(const aw_result *result);
AW_API const char *aw_result_warning(const aw_result *result, int index);
AW_API const char *aw_result_warning_code(const aw_result *result, int index);

/* The text of summary.json, and a short report for people. */
AW_API const char *aw_result_summary(const aw_result *result);
AW_API const char *aw_result_report(const aw_result *result);

/* ---- Trials: many runs of one case, in which some numbers change ---- */

typedef struct aw_trials aw_trials;

/* Parses the case and reads its files, once. Each of the keys must hold a number in it. The session
 * must outlast the trials, but their plans and results may outlast them. */
AW_API aw_status aw_trials_create(aw_session *session, const aw_case *subject, int count,
                                  const char *const *keys, aw_trials **out, aw_error *error);
AW_API void aw_trials_destroy(aw_trials *trials);

/* As aw_plan_create() and aw_run(), with one value in SI for each key. They write nothing, and the
 * description, the summary and the report are empty. With options->like a run also reuses what that
 * plan has computed. */
AW_API aw_status aw_trials_plan(aw_trials *trials, const double *values, aw_plan **out,
                                aw_error *error);
AW_API aw_status aw_trials_run(aw_trials *trials, const double *values, const aw_options *options,
                               aw_result **out, aw_error *error);

/* ---- Tables, read as docs/tables.md says ---- */

typedef struct aw_table aw_table;

/* Reads block `block`, from 1, of a table of numbers; 0 demands that there is only one. */
AW_API aw_status aw_table_read(const char *path, int block, aw_table **out, aw_error *error);

/* Reads a table whose header holds case keys and whose cells hold their values. */
AW_API aw_status aw_table_read_keyed(const char *path, aw_table **out, aw_error *error);
AW_API void aw_table_destroy(aw_table *table);
AW_API int aw_table_row_count(const aw_table *table);
AW_API int aw_table_column_count(const aw_table *table);

/* For messages: the header's line in the file, from 1, or the first row's if there is none. */
AW_API int aw_table_header_line(const aw_table *table);

/* Whether it is a history from a deflectometer's own file: the time, the force, and each sensor's
 * deflection, with either sign. Those columns can also be found as d1, d2 and so on. */
AW_API bool aw_table_is_deflectometers(const aw_table *table);

/* The header's name without its unit, and that unit; "" where there is none. */
AW_API const char *aw_table_column_name(const aw_table *table, int column);
AW_API const char *aw_table_column_unit(const aw_table *table, int column);

/* Finds a column by its name or by its number from 1. */
AW_API aw_status aw_table_find_column(const aw_table *table, const char *name, int *column,
                                      aw_error *error);

/* A keyed table's cell as a YAML value, with the header's unit. */
AW_API const char *aw_table_text(const aw_table *table, int row, int column);

/* Fills one value a row. A unit in the header is converted to `unit`; NULL leaves the numbers. */
AW_API aw_status aw_table_numbers(const aw_table *table, int column, const char *unit,
                                  double *values, aw_error *error);

/* The same for the times, in seconds, which must increase. `name` picks the column (NULL: the one
 * called time, or the first), and `unit` holds where the header gives none (NULL: seconds). */
AW_API aw_status aw_table_times(const aw_table *table, const char *name, const char *unit,
                                double *values, int *column, aw_error *error);

/* ---- Deflectometers' peaks, read as docs/deflectometers.md says ---- */

/* What a file does not say is NaN. */
typedef struct {
    const char *station; /* in metres, where it is a distance */
    int place;           /* which of the file's stations it is at, from 0 */
    int number, line;
    double force, radius;
    double temperature; /* in degrees Celsius */
    int sensors;
    const double *deflections; /* down positive */
    const double *offsets;
    int settings; /* keys of a case that its row sets, and their values */
    const char *const *keys, *const *values;
    const bool *aside; /* whether each sensor is behind the plate or beside it, and not in front */
    double surface_temperature, air_temperature;
    double pulse; /* the load's duration; from a history, that of a haversine of its peak and
                     impulse */
} aw_drop;

typedef struct aw_drops aw_drops;

/* `columns` is for a plain table: "station=Chainage,force=Load,d1=D0,..."; or NULL. */
AW_API aw_status aw_drops_read(const char *path, const char *columns, aw_drops **out,
                               aw_error *error);
AW_API void aw_drops_destroy(aw_drops *drops);

/* These two give NULL after the last. */
AW_API const aw_drop *aw_drops_at(const aw_drops *drops, int index);
AW_API const char *aw_drops_warning(const aw_drops *drops, int index);

typedef struct {
    const char *columns; /* as for aw_drops_read() */
    int block;           /* one block of a table, or one history of a deflectometer; or 0 */
    void *reserved[4];
} aw_read_options;

/* What axiwave understands of a table, a log or a deflectometer's file, as CSV in SI. `how` and
 * `options` may be NULL. The caller frees *csv with free(). */
AW_API aw_status aw_read_as_csv(const char *path, const aw_read_options *how,
                                const aw_options *options, char **csv, aw_error *error);

/* ---- Dispersion curves, read as docs/dispersion.md says ---- */

typedef enum { AW_RAYLEIGH, AW_LOVE, AW_BOREHOLE, AW_ANY_WAVE } aw_wave;

typedef struct {
    aw_wave wave; /* the last, where the file does not say */
    int mode;
    double frequency, speed;
    double low, high; /* the speed's 95% range; or NaN */
    int order;        /* the azimuthal one, in a hole; -1 where the file does not say */
} aw_dispersion_point;

/* "rayleigh", "love" or "borehole"; or "". */
AW_API const char *aw_wave_name(aw_wave wave);

/* `columns` names a table's own, as in "frequency=1 (kHz),slowness=2 (us/ft)"; or NULL. `block`
 * picks one of several models, from 1; or 0. The caller frees *points with free(). */
AW_API aw_status aw_dispersion_read(const char *path, const char *columns, int block,
                                    aw_dispersion_point **points, int *count, aw_error *error);

/* The phase speed of a point's mode, in a plan of analysis: modes that has its wave, its order and
 * its frequency; otherwise NaN. Where that mode is not trapped, it is the speed at which it leaks.
 */
AW_API double aw_plan_phase_speed(const aw_plan *plan, const aw_dispersion_point *point,
                                  bool *trapped);

typedef struct {
    double thickness, cp, cs, density;
} aw_elastic_layer;

/* The phase speed of each point's wave and mode at its frequency, under a free surface; NaN where
 * there is none. The last layer goes on for ever. This is the quick way for many models. A mode is
 * found by counting the slower ones, so where one runs backwards only analysis: modes is right. */
AW_API aw_status aw_phase_speeds(const aw_elastic_layer *layers, int layer_count,
                                 const aw_dispersion_point *points, int count, double *speeds,
                                 aw_error *error);

/* ---- Arrays: the traces of a line of receivers ---- */

typedef struct {
    int count, samples;
    double start, interval;  /* the first sample's time from the source's start, and the step */
    const double *distances; /* from the source; they must not fall */
    const double *values;    /* one trace after another */
    bool guided;             /* the waves are plane, as in a hole, and do not spread in circles */
    bool computed;           /* there is no noise, so a weak or late signal must be judged */
} aw_array;

typedef struct {
    double frequency, speed, low, high, coherence;
} aw_picked;

/* The fundamental mode, by rising frequency, where the line can measure it. If that is nowhere, it
 * fails with AW_BAD_INPUT and the reason. The caller frees *points with free(). */
AW_API aw_status aw_array_pick(const aw_array *array, aw_picked **points, int *count,
                               aw_error *error);

/* How well the traces' phases line up at one frequency, from 0 to 1, for each slowness. */
AW_API aw_status aw_array_image(const aw_array *array, double frequency, const double *slownesses,
                                int count, double *coherence, aw_error *error);

/* The share of the energy that stacks at a slowness, in a window of that length about each time at
 * the nearest receiver. It fills one value a sample, and `level` with the stack's root mean square.
 */
AW_API aw_status aw_array_semblance(const aw_array *array, double slowness, double window,
                                    double *semblance, double *level, aw_error *error);

/* A case's sonic tool: its first load, and its longest array of receivers along the hole. */
enum { AW_MOST_IN_ARRAY = 64 };
typedef struct {
    double middle;              /* the depth of the array's middle */
    double top, bottom;         /* the depths between which the loads and the receivers lie */
    double shallowest, deepest; /* at which the ground is known */
    double radius;              /* of all that the hole holds, with its casing and cement */
    double frequency,
        wavelength; /* the signal's central one, and the rock's compressional wave's */
    int order;      /* 0 for a monopole, 1 for a dipole, 2 for a quadrupole */
    bool uniform;   /* whether the ground is the same at every depth */
    bool checked;   /* whether the case wants its error measured */
    int count;
    double distances[AW_MOST_IN_ARRAY];  /* from the source, rising */
    char columns[AW_MOST_IN_ARRAY][128]; /* the names of their pressures in a result */
} aw_tool;

/* Validates the case, and refuses one that has no such tool. */
AW_API aw_status aw_case_tool(const aw_case *subject, aw_tool *out, aw_error *error);

typedef enum { AW_COMPRESSIONAL, AW_SHEAR, AW_STONELEY, AW_ARRIVALS } aw_arrival_kind;

typedef struct {
    double slowness;  /* NaN where there is no such wave, or its coherence is low */
    double coherence; /* NaN where it was not looked for */
    double time;      /* the middle of its window, at the nearest receiver */
    double model; /* the rock's own slowness, averaged over the array; NaN for Stoneley's wave */
} aw_arrival;

/* Picks the waves that such a tool has recorded, as docs/logs.md says. */
AW_API aw_status aw_result_arrivals(aw_session *session, const aw_result *result,
                                    aw_arrival out[AW_ARRIVALS], aw_error *error);

/* ---- Result folders ---- */

/* Locks a folder against other runs. Fails if one of `names` is there and is not axiwave's. */
AW_API aw_status aw_folder_open(const char *path, int count, const char *const *names,
                                aw_folder **out, aw_error *error);

/* Stages a file. aw_folder_commit() replaces what axiwave wrote there before with all that is
 * staged; destroying the folder without it leaves the earlier result. */
AW_API aw_status aw_folder_put(aw_folder *folder, const char *name, const char *text,
                               aw_error *error);
AW_API aw_status aw_folder_commit(aw_folder *folder, aw_error *error);
AW_API void aw_folder_destroy(aw_folder *folder);

/* Fails with AW_BAD_INPUT if a file that axiwave stored in the folder has been cut short or
 * changed. It looks at those whose names begin with `start`; with NULL at all, of which none may be
 * missing. */
AW_API aw_status aw_folder_verify(const char *path, const char *start, aw_error *error);

/* ---- Sweeps, fits and surveys ---- */

typedef struct {
    const char *const *vary; /* each "KEY=V1,V2,..."; the sweep is their product */
    int vary_count;
    const char *table; /* a keyed table, whose rows multiply that product; or NULL */
    int workers;       /* local processes; 0 is 1 */
    void *reserved[4];
} aw_sweep_options;

/* Solves every case into options->folder, but for those that it already holds. Returns AW_FAILED
 * if any case failed, after all were tried. The caller frees *report with free(). */
AW_API aw_status aw_sweep(aw_session *session, const aw_case *subject, const aw_sweep_options *how,
                          const aw_options *options, char **report, aw_error *error);

typedef struct {
    const char *data;        /* the table of measurements */
    const char *const *free; /* each "KEY=LOW,HIGH" */
    int free_count;
    const char *columns;     /* "d0.uz=D1,..."; NULL pairs columns of the same name */
    const char *scale;       /* multiplies the data, such as "-1 mil"; or NULL */
    const char *time_column; /* as for aw_table_times() */
    const char *time_unit;
    int block;
    int workers;
    int iterations; /* the most that are tried; 0 is 60 */
    void *reserved[3];
    bool drift; /* whether to fit a linear baseline for each column */
    bool lag;   /* and one shift in time for all */
} aw_fit_options;

/* Fits the free keys to the data, into options->folder. Returns AW_FAILED, after writing its best
 * point, if it does not converge. With options->resume it goes on from an interrupted fit. The
 * caller frees *report with free(). */
AW_API aw_status aw_fit(aw_session *session, const aw_case *subject, const aw_fit_options *how,
                        const aw_options *options, char **report, aw_error *error);

typedef struct {
    const char *data;        /* a deflectometer's file of peaks, or a table of basins */
    const char *const *free; /* each "KEY=LOW,HIGH" */
    int free_count;
    const char *drops;   /* "last", "mean" or "all"; NULL is the first of those */
    const char *offsets; /* "0,8,12 in"; NULL takes the file's */
    const char *sensors; /* "1,2,3": those to fit; NULL is all */
    const char *columns; /* as for aw_drops_read() */
    int workers;
    const char *temperature; /* "asphalt", "surface", "air" or "none"; NULL is the first of those */
    const char *pulse;       /* "25 ms,35 ms": where the pulse's duration lies; or NULL */
    const char *flag_above;  /* the misfit; NULL is "10%" */
    void *reserved[1];
} aw_backcalculate_options;

/* Fits the free keys at every station, into options->folder, but for those that it already holds.
 * Returns AW_FAILED if any station failed, after all were tried. The caller frees *report with
 * free(). */
AW_API aw_status aw_backcalculate(aw_session *session, const aw_case *subject,
                                  const aw_backcalculate_options *how, const aw_options *options,
                                  char **report, aw_error *error);

typedef struct {
    const char *stations; /* a folder of aw_backcalculate(); NULL designs the case as it is */
    int workers;
    void *reserved[6];
} aw_design_options;

/* Finds the life, and the least thickness, that the case's `design` asks for, into options->folder,
 * but for the stations that it already holds. Returns AW_FAILED if a solve failed, after all were
 * tried. The caller frees *report with free(). */
AW_API aw_status aw_design(aw_session *session, const aw_case *subject,
                           const aw_design_options *how, const aw_options *options, char **report,
                           aw_error *error);

typedef struct {
    const char *const *records; /* files, or results' folders */
    int record_count;
    const char *offsets; /* from the source, as in "10,12,14 m"; NULL takes the files' own */
    const char *first, *spacing;      /* in place of `offsets`; or NULL */
    const char *interval;             /* of a table without times; or NULL */
    const char *speeds, *frequencies; /* "LOW,HIGH", to search within; or NULL */
    void *reserved[4];
} aw_pick_options;

/* Picks the fundamental mode of a line's records, as curve.csv in options->folder. The caller frees
 * *report with free(). */
AW_API aw_status aw_pick(aw_session *session, const aw_pick_options *how, const aw_options *options,
                         char **report, aw_error *error);

typedef struct {
    const char *curve;
    const char *columns;     /* as for aw_dispersion_read() */
    const char *water_table; /* its depth, such as "2 m"; or NULL */
    const char *wave; /* of a curve without labels: "rayleigh" or "love"; NULL is the first */
    int block;
    int layers; /* with the half-space; 0 chooses */
    int seed;
    int workers;
    void *reserved[4];
} aw_invert_options;

/* Finds the profiles of shear speed that explain a curve, and their Vs30, into options->folder. The
 * caller frees *report with free(). */
AW_API aw_status aw_invert(aw_session *session, const aw_invert_options *how,
                           const aw_options *options, char **report, aw_error *error);

typedef struct {
    const char *from, *to, *step; /* the depths of the array's middle, such as "3940 ft" */
    int workers;
    void *reserved[6];
} aw_log_options;

/* Moves the case's tool along the hole and picks its slownesses, into options->folder, but for the
 * stations that it already holds. Returns AW_FAILED if any station failed, after all were tried.
 * The caller frees *report with free(). */
AW_API aw_status aw_sonic_log(aw_session *session, const aw_case *subject,
                              const aw_log_options *how, const aw_options *options, char **report,
                              aw_error *error);

#ifdef __cplusplus
}
#endif
#endif

// Checks IDN labels against Label Generation Rules. cbindgen wrote this file.
//
// A label is UTF-8 with a length, and needs no NUL. Any pointer may be NULL, which is an error or
// an invalid label; otherwise it must be good for the call. The caller owns every buffer. A table
// may be used by many threads at once.

#ifndef LGR_H
#define LGR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// UTS 46, with every check on.
#define LGR_LOOKUP 0

// The URL Standard's "domain to ASCII", not strict.
#define LGR_URL 1

// IDNA2008, with nothing mapped.
#define LGR_REGISTRATION 2

// How a call went. Errors are negative.
typedef enum lgr_status {
  // All is well.
  LGR_OK = 0,
  // The label or name is invalid, or is not UTF-8.
  LGR_INVALID = -1,
  // A pointer that is needed is NULL.
  LGR_NULL_POINTER = -2,
  // The text did not fit. The buffer's `length` says how long it is.
  LGR_SHORT_BUFFER = -3,
  // A fault in the library.
  LGR_INTERNAL_ERROR = -4,
  // The name is well formed, but no zone or table judged it.
  LGR_UNCHECKED = -5,
  // A profile is unknown, or both a table and zones are given.
  LGR_BAD_ARGUMENT = -6,
} lgr_status;

// A table, or a set of them.
typedef struct lgr_table lgr_table;

// The tables of many zones, by suffix.
typedef struct lgr_zones lgr_zones;

// The caller's room for text, which is written whole with a final NUL, or else left empty. A
// call that fails never leaves older text in it.
typedef struct lgr_buffer {
  // It may be NULL, to ask only for the length.
  char *data;
  // The bytes at `data`. They must be more than `length`.
  size_t capacity;
  // Set to the text's bytes, not counting the NUL, whether or not they fit.
  size_t length;
} lgr_buffer;

// A variant. Its strings end in NUL, and last until the visitor returns.
typedef struct lgr_variant {
  // The Unicode form.
  const char *u_label;
  // The ASCII form, or NULL if the variant breaks IDNA2008.
  const char *a_label;
  // Such as "blocked" or "allocatable".
  const char *disposition;
} lgr_variant;

// Returns true for the next variant, or false to stop. It must not throw or jump out.
typedef bool (*lgr_visitor)(const struct lgr_variant *variant, void *context);

// How to read tables. Set it all to zero, and then fill in what you need.
typedef struct lgr_options {
  // Contexts to remove, such as "extended-cp", with NULL after the last.
  const char *const *lift;
  // Tables whose variants block too and that admit nothing, with NULL after the last. The other
  // options do not apply to them.
  const char *const *blocking;
  // The layout of text tables: "list", "canonical", "rfc3743", "rfc4290" or "sharikov".
  const char *dialect;
  // The encoding of tables that do not declare their own, such as "koi8-u".
  const char *encoding;
  // Whether to include the variants that a Sharikov-style table needs only under case folding.
  bool case_folding;
} lgr_options;

// What judges a name. Set it all to zero, and then fill in what you need.
typedef struct lgr_name_rules {
  // `LGR_LOOKUP`, `LGR_URL` or `LGR_REGISTRATION`.
  uint32_t profile;
  // A table to judge every non-ASCII label but the last, or NULL.
  const struct lgr_table *table;
  // Zones, of which the longest suffix judges the label below it, or NULL. Give one of the two.
  const struct lgr_zones *zones;
} lgr_name_rules;

// Room for what is said of a name. Each may be NULL, and gets no text where none applies.
typedef struct lgr_name_texts {
  // The Unicode form, if the protocol holds.
  struct lgr_buffer *unicode;
  // The ASCII form, if the protocol holds. 255 bytes are enough, except under `LGR_URL`.
  struct lgr_buffer *ascii;
  // Why it is not valid.
  struct lgr_buffer *reason;
  // The zone that it is in.
  struct lgr_buffer *suffix;
  // The label that tables judged.
  struct lgr_buffer *label;
  // The tables that accept that label, with spaces between.
  struct lgr_buffer *tables;
} lgr_name_texts;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Whether a U-label or lower-case LDH label meets IDNA2008 and the table.
//
// This is the hot path, and takes the label as it stands. `lgr_check` also reads A-labels.
bool lgr_is_valid(const struct lgr_table *table, const char *bytes, size_t length);

// Checks a label in either form.
//
// With `LGR_OK`, `text` gets the disposition, such as "valid" or "blocked". With `LGR_INVALID` it
// gets the reason, with advice. It may be NULL.
enum lgr_status lgr_check(const struct lgr_table *table,
                          const char *bytes,
                          size_t length,
                          struct lgr_buffer *text);

// Whether two labels in either form collide: 1 if so, 0 if not, and otherwise a negative
// `lgr_status`. So only 0 means that there is no collision.
//
// Text that is not a label as it stands, such as a whole name, gives `LGR_INVALID` in place of 0.
int lgr_collides(const struct lgr_table *table,
                 const char *a,
                 size_t a_length,
                 const char *b,
                 size_t b_length);

// Writes a key that is equal for any two labels that collide. It changes with `lgr_key_version`.
enum lgr_status lgr_bucket_key(const struct lgr_table *table,
                               const char *bytes,
                               size_t length,
                               struct lgr_buffer *key);

// Writes 16 hexadecimal digits that differ between two tables if any label's bucket key does.
enum lgr_status lgr_key_version(const struct lgr_table *table, struct lgr_buffer *version);

// Writes a label in ASCII form, for which 64 bytes are enough. It converts and does not validate.
enum lgr_status lgr_to_a_label(const char *bytes, size_t length, struct lgr_buffer *out);

// Writes a label in Unicode form, for which 512 bytes are enough. It converts and does not validate.
enum lgr_status lgr_to_u_label(const char *bytes,
                               size_t length,
                               struct lgr_buffer *out);

// Visits the variants of a label in either form, in code point order. There can be more than any
// program could visit, so stop when you have enough.
enum lgr_status lgr_variants(const struct lgr_table *table,
                             const char *bytes,
                             size_t length,
                             lgr_visitor visit,
                             void *context);

// Loads a folder with a subfolder of tables for each suffix. Returns NULL if that fails.
//
// `options` and `messages` may be NULL, and are as for `lgr_table_load_with`.
struct lgr_zones *lgr_zones_load(const char *path,
                                 const struct lgr_options *options,
                                 struct lgr_buffer *messages);

// Frees zones that no call is using. It does nothing to NULL.
void lgr_zones_free(struct lgr_zones *zones);

// Checks a whole name in either form, or the host of a URL or a mail address.
//
// Gives `LGR_OK`, `LGR_INVALID`, or `LGR_UNCHECKED` if it is below none of the zones. `rules` may
// be NULL, for `LGR_LOOKUP` alone. So may `texts`, which makes the call faster.
enum lgr_status lgr_check_name(const struct lgr_name_rules *rules,
                               const char *bytes,
                               size_t length,
                               const struct lgr_name_texts *texts);

// The bundled table with this name, such as "uk", or NULL. It needs no freeing.
const struct lgr_table *lgr_table_bundled(const char *name);

// Loads a table from a file in any format, or a set from a folder. Returns NULL if that fails.
//
// What is no path may be a bundled name, or a name under `LGR_TABLES`. The work is done on a thread
// of its own, so a small stack is enough.
//
// `messages`, unless it is NULL, gets the errors, or else any warnings and notes.
struct lgr_table *lgr_table_load(const char *path, struct lgr_buffer *messages);

// `lgr_table_load`, with options unless they are NULL.
struct lgr_table *lgr_table_load_with(const char *path,
                                      const struct lgr_options *options,
                                      struct lgr_buffer *messages);

// Frees a table that no call is using. It does nothing to NULL or to a bundled table.
void lgr_table_free(const struct lgr_table *table);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LGR_H */

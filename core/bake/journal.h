/* The list of a stage's temporary files, kept on disk so that they can be cleared after a kill. Its
 * owner holds a lock on it, which the system drops when the owner dies. */
#ifndef PT_BAKE_JOURNAL_H
#define PT_BAKE_JOURNAL_H

#include "base/memory.h"

/* Under the output folder; it holds journals and records. */
#define PT_PRIVATE_FOLDER ".proctex"

struct pt_journal;

/* Makes the output folder if need be. When freed, the journal is removed. */
struct pt_journal *pt_journal_open(struct pt_arena *arena, const char *folder,
                                   struct pt_error *err);

/* Notes and returns the name of a new temporary file beside `path`. Both are relative to the output
 * folder. */
const char *pt_journal_add(struct pt_arena *arena, struct pt_journal *journal, const char *path,
                           struct pt_error *err);

/* Removes the journal's file ahead of its time, for a process that is about to exit. */
void pt_journal_remove(const struct pt_journal *journal);

/* Removes the temporary files of processes that are dead. Those of the living, on any machine that
 * shares the folder's locks, are left alone. */
void pt_journal_sweep(const char *folder);

#endif

/* Who reads and who writes each file of a batch, by whatever path, symbolic link or hard link. It
 * keeps hashes and not paths, so a file costs about a hundred bytes. */
#ifndef PT_BATCH_LEDGER_H
#define PT_BATCH_LEDGER_H

#include "base/memory.h"

#include <stdint.h>

enum pt_access { PT_READS, PT_WRITES };

/* Users of files are numbered from 1. */
enum { PT_NOBODY = 0 };

struct pt_clash {
    uint32_t user; /* PT_NOBODY if there is no clash */
    enum pt_access access;
};

struct pt_ledger;

struct pt_ledger *pt_ledger_create(struct pt_arena *arena, struct pt_error *err);

/* Notes the access, even if it clashes with an earlier one: a write clashes with any read, and with
 * another user's write. The file need not exist. It fails only for want of memory. */
bool pt_ledger_note(struct pt_ledger *ledger, const char *path, uint32_t user,
                    enum pt_access access, struct pt_clash *clash, struct pt_error *err);

/* Whether anyone reads the file, or anyone but `user` writes it. */
bool pt_ledger_is_needed(struct pt_ledger *ledger, const char *path, uint32_t user);

#endif

#include "base/loaded.h"

#include "base/file.h"

#include <fnmatch.h>
#include <link.h>
#include <string.h>

static size_t padded(size_t size, size_t alignment)
{
    return (size + alignment - 1) / alignment * alignment;
}

static void search_notes(const char *notes, size_t size, size_t alignment, struct pt_digest *digest)
{
    ElfW(Nhdr) note;
    for (size_t at = 0; at + sizeof note <= size;) {
        memcpy(&note, notes + at, sizeof note);
        size_t content = padded(at + sizeof note + note.n_namesz, alignment);
        if (note.n_type == NT_GNU_BUILD_ID && note.n_namesz == sizeof ELF_NOTE_GNU &&
            !strcmp(notes + at + sizeof note, ELF_NOTE_GNU))
            *digest = pt_digest_bytes(notes + content, note.n_descsz);
        at = padded(content + note.n_descsz, alignment);
    }
}

/* The program is the first object. */
static int find_build_id(struct dl_phdr_info *object, size_t size, void *digest)
{
    (void)size;
    for (int i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        ElfW(Addr) address = object->dlpi_addr + segment->p_vaddr;
        const char *start;
        memcpy(&start, &address, sizeof start);
        if (segment->p_type == PT_NOTE)
            search_notes(start, segment->p_memsz, segment->p_align == 8 ? 8 : 4, digest);
    }
    return 1;
}

struct pt_digest pt_program_digest(void)
{
    struct pt_digest digest = {""};
    dl_iterate_phdr(find_build_id, &digest);
    return digest.hex[0] ? digest : pt_digest_file("/proc/self/exe");
}

struct visitor {
    const char *pattern;
    void (*visit)(void *context, const char *path);
    void *context;
};

static int offer_library(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    const struct visitor *visitor = context;
    if (!fnmatch(visitor->pattern, pt_path_name(object->dlpi_name), 0))
        visitor->visit(visitor->context, object->dlpi_name);
    return 0;
}

void pt_each_library(const char *pattern, void (*visit)(void *context, const char *path),
                     void *context)
{
    dl_iterate_phdr(offer_library, &(struct visitor){pattern, visit, context});
}

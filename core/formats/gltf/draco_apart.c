#include "formats/gltf/draco_apart.h"

#ifdef PT_HAVE_DRACO

#include "base/isolate.h"
#include "base/limits.h"
#include "formats/gltf/draco_library.h"

/* Far beyond what any sound data takes. */
enum { BASE_SECONDS = 60, BYTES_A_SECOND = 100000 };

bool pt_draco_available(void)
{
    return true;
}

static bool take_results(struct pt_arena *arena, const struct pt_draco_geometry *geometry,
                         struct pt_draco_job *job, struct pt_error *err)
{
    if (geometry->out_of_memory)
        return pt_fail(err, PT_FAILED, "out of memory in Draco; simplify the mesh, or allow more");
    if (!geometry->decoded)
        return pt_fail(err, PT_BAD_INPUT,
                       "its data is damaged (Draco says: %s); copy or export it again",
                       geometry->reason);
    if (geometry->triangle_count > PT_MAX_TRIANGLES ||
        geometry->vertex_count > 3 * PT_MAX_TRIANGLES)
        return pt_fail(err, PT_BAD_INPUT, "it has more than %d triangles; simplify it",
                       PT_MAX_TRIANGLES);
    job->vertex_count = geometry->vertex_count;
    job->triangle_count = geometry->triangle_count;
    if (!(job->indices = PT_NEW(arena, uint32_t, 3 * (size_t)job->triangle_count, err)))
        return false;
    pt_draco_indices(geometry, job->indices);
    for (int i = 0; i < job->attribute_count; i++) {
        struct pt_draco_wanted *wanted = &job->attributes[i];
        if (!(wanted->values = pt_alloc(arena, job->vertex_count, wanted->stride, err)))
            return false;
        if (!pt_draco_attribute(geometry, wanted->id, wanted->component, wanted->width,
                                wanted->stride, wanted->values))
            return pt_fail(err, PT_BAD_INPUT, "its data has no attribute %u of the stated type",
                           wanted->id);
    }
    return true;
}

static bool run_here(struct pt_arena *arena, struct pt_draco_job *job, struct pt_error *err)
{
    struct pt_draco_geometry geometry = pt_draco_open(job->bytes, job->size);
    bool ok = take_results(arena, &geometry, job, err);
    pt_draco_close(&geometry);
    return ok;
}

struct draco_call {
    struct pt_arena *arena;
    struct pt_draco_job *job;
};

static void ask(void *context, FILE *out)
{
    const struct pt_draco_job *job = ((const struct draco_call *)context)->job;
    fwrite(job, sizeof *job, 1, out);
    pt_send(out, job->bytes, job->size);
}

/* It answers with an error, and if that is none, the job and its arrays. */
static void work(FILE *in, FILE *out)
{
    struct pt_arena arena = {0}; /* goes with the process */
    struct pt_error err = {0};
    struct pt_draco_job job;
    bool ok = pt_receive_into(in, &job, sizeof job, &err) &&
              pt_receive(&arena, in, &job.bytes, &err) && run_here(&arena, &job, &err);
    fwrite(&err, sizeof err, 1, out);
    if (!ok)
        return;
    fwrite(&job, sizeof job, 1, out);
    pt_send(out, job.indices, job.triangle_count * sizeof(uint32_t[3]));
    for (int i = 0; i < job.attribute_count; i++)
        pt_send(out, job.attributes[i].values, job.vertex_count * job.attributes[i].stride);
}

static bool listen_to(void *context, FILE *in, struct pt_error *err)
{
    const struct draco_call *call = context;
    struct pt_draco_job *job = call->job;
    bool ok = pt_receive_into(in, err, sizeof *err, err) && err->status == PT_OK &&
              pt_receive_into(in, job, sizeof *job, err) &&
              pt_receive(call->arena, in, &job->indices, err);
    for (int i = 0; ok && i < job->attribute_count; i++)
        ok = pt_receive(call->arena, in, &job->attributes[i].values, err);
    return ok;
}

bool pt_draco_run(struct pt_arena *arena, struct pt_draco_job *job, struct pt_error *err)
{
    const struct pt_isolated call = {
        .name = "Draco",
        .cpu_seconds = BASE_SECONDS + (int)(job->size / BYTES_A_SECOND),
        .work = work,
        .ask = ask,
        .listen = listen_to,
        .context = &(struct draco_call){.arena = arena, .job = job},
    };
    return pt_isolation_is_running() ? pt_isolate(&call, err) : run_here(arena, job, err);
}

#else

bool pt_draco_available(void)
{
    return false;
}

bool pt_draco_run(struct pt_arena *arena, struct pt_draco_job *job, struct pt_error *err)
{
    (void)arena, (void)job;
    return pt_fail(err, PT_BAD_INPUT,
                   "this build cannot decode KHR_draco_mesh_compression; install libdraco-dev and "
                   "g++ and build again, or export the file uncompressed");
}

#endif

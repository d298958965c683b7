/* Dropping the accessors and views that an edit has replaced.
 *
 * An extension that we do not know may refer to either by number. In a document that has one, all
 * that stays keeps its number, and new items fill the gaps. */
#include "formats/gltf/extensions.h"
#include "formats/gltf/writer.h"

#include <string.h>

struct survivor {
    bool live;
    enum pt_gltf_target target; /* of an accessor, by its use */
    int32_t moved_to;           /* the copy that stands for it, plus one; or 0 */
    int32_t number;             /* in the end */
};

struct collector {
    struct pt_gltf *gltf;
    struct survivor *accessors, *views;
    void (*visit)(struct collector *collector, struct pt_json *reference, int32_t accessor,
                  enum pt_gltf_target target);
};

static void visit_one(struct collector *collector, struct pt_json *reference,
                      enum pt_gltf_target target)
{
    const int32_t accessor = pt_gltf_peek(collector->gltf, reference, PT_GLTF_ACCESSORS);
    if (accessor >= 0)
        collector->visit(collector, reference, accessor, target);
}

static void visit_members(struct collector *collector, const struct pt_json *object,
                          enum pt_gltf_target target)
{
    PT_EACH_MEMBER (member, object)
        visit_one(collector, member, target);
}

/* Every reference to an accessor that we know of. */
static void visit_all(struct collector *collector)
{
    const struct pt_json *root = collector->gltf->root;
    PT_EACH_ITEM (mesh, pt_json_get(root, "meshes")) {
        PT_EACH_ITEM (primitive, pt_json_get(mesh, "primitives")) {
            visit_one(collector, pt_json_get(primitive, "indices"), PT_GLTF_INDICES);
            visit_members(collector, pt_json_get(primitive, "attributes"), PT_GLTF_VERTICES);
            PT_EACH_ITEM (target, pt_json_get(primitive, "targets"))
                visit_members(collector, target, PT_GLTF_VERTICES);
        }
    }
    PT_EACH_ITEM (node, pt_json_get(root, "nodes"))
        visit_members(collector,
                      pt_json_get(pt_gltf_extension(node, PT_GLTF_INSTANCING), "attributes"),
                      PT_GLTF_OTHER_DATA);
    PT_EACH_ITEM (skin, pt_json_get(root, "skins"))
        visit_one(collector, pt_json_get(skin, "inverseBindMatrices"), PT_GLTF_OTHER_DATA);
    PT_EACH_ITEM (animation, pt_json_get(root, "animations")) {
        PT_EACH_ITEM (sampler, pt_json_get(animation, "samplers")) {
            visit_one(collector, pt_json_get(sampler, "input"), PT_GLTF_OTHER_DATA);
            visit_one(collector, pt_json_get(sampler, "output"), PT_GLTF_OTHER_DATA);
        }
    }
}

static void mark(struct collector *collector, struct pt_json *reference, int32_t accessor,
                 enum pt_gltf_target target)
{
    (void)reference;
    collector->gltf->accessors[accessor].used_once = true;
    if (collector->accessors)
        collector->accessors[accessor] = (struct survivor){.live = true, .target = target};
}

void pt_gltf_mark_used(struct pt_gltf *gltf)
{
    visit_all(&(struct collector){.gltf = gltf, .visit = mark});
}

/* Fills in the views that an accessor has data in, and returns how many those are. */
static int views_of(const struct pt_gltf *gltf, int32_t index, int32_t views[3])
{
    const struct pt_gltf_accessor *accessor = &gltf->accessors[index];
    int count = 0;
    if (accessor->data.view >= 0)
        views[count++] = accessor->data.view;
    if (accessor->sparse_count) {
        views[count++] = accessor->sparse_indices.view;
        views[count++] = accessor->sparse_values.view;
    }
    return count;
}

/* A view that holds a dead accessor would carry its bytes along, so the others in it move out. */
static void evacuate(struct collector *collector, int32_t count)
{
    struct pt_gltf *gltf = collector->gltf;
    bool *littered = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_VIEWS], sizeof *littered);
    int32_t views[3];
    for (int32_t i = 0; littered && i < count; i++)
        for (int k = collector->accessors[i].live ? 0 : views_of(gltf, i, views); k-- > 0;)
            littered[views[k]] = true;
    for (int32_t i = 0; littered && i < count; i++) {
        struct survivor *accessor = &collector->accessors[i];
        bool moves = false;
        for (int k = accessor->live ? views_of(gltf, i, views) : 0; k-- > 0;)
            moves |= littered[views[k]];
        const int32_t copy =
            moves && gltf->accessors[i].count
                ? pt_gltf_gather(gltf, i, NULL, gltf->accessors[i].count, accessor->target)
                : -1;
        if (copy < 0)
            continue;
        *accessor = (struct survivor){.moved_to = copy + 1};
        collector->accessors[copy].live = true;
    }
}

static void mark_views(struct collector *collector)
{
    struct pt_gltf *gltf = collector->gltf;
    int32_t views[3];
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_VIEWS]; i++)
        collector->views[i].live = !gltf->views[i].used_once;
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_ACCESSORS]; i++)
        for (int k = collector->accessors[i].live ? views_of(gltf, i, views) : 0; k-- > 0;)
            collector->views[views[k]].live = true;
    PT_EACH_ITEM (image, pt_json_get(gltf->root, "images")) {
        const int32_t view = pt_gltf_peek(gltf, pt_json_get(image, "bufferView"), PT_GLTF_VIEWS);
        if (view >= 0)
            collector->views[view].live = true;
    }
}

/* Gives each live item its number, and returns the item for each number, or -1 for a gap. The first
 * `fixed` items are the file's own. */
static int32_t *assign_numbers(struct pt_gltf *gltf, enum pt_gltf_table table,
                               struct survivor *items, int32_t fixed, int32_t *count)
{
    const int32_t all = gltf->counts[table];
    int32_t *order = pt_gltf_alloc(gltf, all, sizeof *order);
    for (int32_t i = 0; order && i < all; i++) {
        items[i].number = i < fixed && items[i].live ? i : -1;
        order[i] = items[i].number;
    }
    for (int32_t i = fixed; order && table == PT_GLTF_ACCESSORS && i < all; i++) {
        const int32_t wanted = gltf->accessors[i].follows;
        if (items[i].live && wanted >= 0 && wanted < fixed && order[wanted] < 0)
            order[items[i].number = wanted] = i;
    }
    for (int32_t i = fixed, gap = 0; order && i < all; i++) {
        if (!items[i].live || items[i].number >= 0)
            continue;
        while (order[gap] >= 0)
            gap++;
        order[items[i].number = gap] = i;
    }
    for (*count = all; order && *count && order[*count - 1] < 0;)
        --*count;
    return order;
}

static void renumber(struct collector *collector, struct pt_json *reference, int32_t accessor,
                     enum pt_gltf_target target)
{
    (void)target;
    const struct survivor *own = &collector->accessors[accessor];
    pt_json_renumber(reference,
                     own->moved_to ? collector->accessors[own->moved_to - 1].number : own->number);
}

static void renumber_view(const struct collector *collector, const struct pt_json *user)
{
    struct pt_json *reference = pt_json_get(user, "bufferView");
    const int32_t view = pt_gltf_peek(collector->gltf, reference, PT_GLTF_VIEWS);
    if (view >= 0)
        pt_json_renumber(reference, collector->views[view].number);
}

static void renumber_all(struct collector *collector)
{
    const struct pt_gltf *gltf = collector->gltf;
    collector->visit = renumber;
    visit_all(collector);
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_ACCESSORS]; i++) {
        struct pt_json *item = gltf->items[PT_GLTF_ACCESSORS][i];
        if (!gltf->accessors[i].sparse_count)
            pt_json_remove(item, "sparse");
        renumber_view(collector, item);
        renumber_view(collector, pt_json_get(pt_json_get(item, "sparse"), "indices"));
        renumber_view(collector, pt_json_get(pt_json_get(item, "sparse"), "values"));
    }
    PT_EACH_ITEM (image, pt_json_get(gltf->root, "images"))
        renumber_view(collector, image);
}

/* A gap gets the least item that glTF allows. Afterwards only the JSON of accessors holds. */
static void rearrange(struct pt_gltf *gltf, enum pt_gltf_table table, const int32_t *order,
                      int32_t count)
{
    struct pt_json **items = pt_gltf_alloc(gltf, count, sizeof(void *));
    struct pt_gltf_view *views =
        pt_gltf_alloc(gltf, table == PT_GLTF_VIEWS ? count : 0, sizeof *views);
    for (int32_t i = 0; !gltf->edit.failed && i < count; i++) {
        const int32_t index = order[i] >= 0            ? order[i]
                              : table == PT_GLTF_VIEWS ? pt_gltf_add_view(gltf, "\0\0\0", 4)
                                                       : pt_gltf_add_zeros(gltf, 1);
        items[i] = pt_gltf_item(gltf, table, index);
        if (table == PT_GLTF_VIEWS && index >= 0)
            views[i] = gltf->views[index];
    }
    if (gltf->edit.failed)
        return;
    pt_json_set_items(pt_json_get(gltf->root, pt_gltf_table_key(table)), items, count);
    gltf->items[table] = items;
    gltf->counts[table] = count;
    gltf->views = table == PT_GLTF_VIEWS ? views : gltf->views;
}

void pt_gltf_collect_garbage(struct pt_gltf *gltf)
{
    const int32_t count = gltf->counts[PT_GLTF_ACCESSORS];
    struct collector collector = {.gltf = gltf, .visit = mark};
    /* Each may yet get a copy. */
    if (!(collector.accessors = pt_gltf_alloc(gltf, 2 * (size_t)count, sizeof(struct survivor))))
        return;
    for (int32_t i = 0; i < count; i++)
        collector.accessors[i].live = !gltf->accessors[i].used_once;
    visit_all(&collector);
    evacuate(&collector, count);
    if (!(collector.views =
              pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_VIEWS], sizeof(struct survivor))))
        return;
    mark_views(&collector);
    int32_t accessor_count, view_count;
    const int32_t *accessors =
        assign_numbers(gltf, PT_GLTF_ACCESSORS, collector.accessors,
                       gltf->foreign ? gltf->own_accessors : 0, &accessor_count);
    const int32_t *views = assign_numbers(gltf, PT_GLTF_VIEWS, collector.views,
                                          gltf->foreign ? gltf->own_views : 0, &view_count);
    if (!accessors || !views)
        return;
    renumber_all(&collector);
    rearrange(gltf, PT_GLTF_ACCESSORS, accessors, accessor_count);
    rearrange(gltf, PT_GLTF_VIEWS, views, view_count);
}

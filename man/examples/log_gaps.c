/* A scheme for fresco: the matrix score, less 400 + 200 ln(k) for a gap of k bases.
 *
 *     cc -O2 -shared -fPIC -I PREFIX/include/orthoweave log_gaps.c -o log_gaps.so -lm
 *     fresco a.fa b.fa --plugin log_gaps.so
 */
#include <math.h>

#include "lib/rectangle/fresco_plugin.h"

static double gap_cost(int64_t bases) { return bases == 0 ? 0 : 400 + 200 * log((double)bases); }

/* Two rectangles share each gap, except those at the ends. */
static double value(const struct FrescoRectangle* r, const struct FrescoPair* pair, void* state) {
    (void)pair;
    (void)state;
    return (double)r->score -
           (gap_cost(r->target_before) + gap_cost(r->query_before)) * (r->is_first ? 1 : 0.5) -
           (gap_cost(r->target_after) + gap_cost(r->query_after)) * (r->is_last ? 1 : 0.5);
}

const struct FrescoScheme fresco_scheme = {
    .version = FRESCO_PLUGIN_VERSION,
    .flags = FRESCO_MONOTONE | FRESCO_CONVEX | FRESCO_CONCAVE,
    .value = value,
};

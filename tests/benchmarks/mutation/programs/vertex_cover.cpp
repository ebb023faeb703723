// Minimum vertex cover by branch and reduce, for up to 128 vertices. It reads and writes the format of
// PACE 2019, and goes on to the next graph if there is one.
#include <stdio.h>

typedef unsigned __int128 Set;
enum { MOST = 128 };

// `cover` has the vertices that were taken. `size` counts them, and one more for each fold.
struct Graph {
    Set alive, cover, adjacent[MOST];
    int size;
};
struct Fold {
    int centre, left, right;
};
struct Solution {
    Set cover;
    int size;
};

static Set only(int v) { return (Set)1 << v; }
static bool has(Set set, int v) { return set >> v & 1; }
static int count(Set set) { return __builtin_popcountll(set) + __builtin_popcountll(set >> 64); }
static int first(Set set) { return (long long)set ? __builtin_ctzll(set) : 64 + __builtin_ctzll(set >> 64); }
static Set rest(Set set) { return set & (set - 1); }
static Set around(const Graph &g, int v) { return g.adjacent[v] & g.alive; }
static Solution solve(Graph g, int limit);
static int vertices;

// MUTATE FROM HERE
static int degree(const Graph &g, int v) { return count(around(g, v)); }
static Set closed(const Graph &g, int v) { return around(g, v) | only(v); }

static void take(Graph &g, Set set) {
    g.size += count(set);
    g.cover |= set;
    g.alive &= ~set;
}

static bool is_clique(const Graph &g, Set set) {
    for (Set left = set; left; left = rest(left))
        if (set & ~closed(g, first(left))) return false;
    return true;
}

// An isolated vertex goes. The neighbours of a leaf, or of the tip of a triangle, are taken.
static bool reduce_low_degree(Graph &g, int v) {
    if (degree(g, v) > 2) return false;
    if (degree(g, v) == 2 && !is_clique(g, around(g, v))) return false;
    take(g, around(g, v));
    g.alive &= ~only(v);
    return true;
}

// A vertex of degree 2 merges with its two neighbours, which are not adjacent.
static Fold fold(Graph &g, int v) {
    int left = first(around(g, v));
    int right = first(rest(around(g, v)));
    Set merged = (around(g, left) | around(g, right)) & ~only(v);
    g.alive &= ~(only(left) | only(right));
    g.adjacent[v] = merged;
    for (Set others = merged; others; others = rest(others)) g.adjacent[first(others)] |= only(v);
    g.size += 1;
    return {v, left, right};
}

// If N[u] lies within N[v], some smallest cover has v.
static bool reduce_dominating(Graph &g, int v) {
    for (Set others = around(g, v); others; others = rest(others)) {
        int u = first(others);
        if ((closed(g, u) & ~closed(g, v)) == 0) {
            take(g, only(v));
            return true;
        }
    }
    return false;
}

// Two vertices of degree 3 with the same neighbours, of which two are adjacent: take the three.
static bool reduce_twins(Graph &g, int v) {
    if (degree(g, v) != 3) return false;
    Set common = around(g, v);
    bool has_edge = false;
    for (Set left = common; left; left = rest(left))
        if (around(g, first(left)) & common) has_edge = true;
    for (int u = 0; u < vertices && has_edge; u++) {
        if (u != v && has(g.alive, u) && around(g, u) == common) {
            take(g, common);
            return true;
        }
    }
    return false;
}

// The rule of Xiao and Nagamochi: some smallest cover has each unconfined vertex.
static bool reduce_unconfined(Graph &g, int v) {
    Set inside = only(v), border = around(g, v);
    while (true) {
        Set grown = 0;
        for (Set others = border; others; others = rest(others)) {
            int u = first(others);
            if (count(around(g, u) & inside) != 1) continue;
            Set outside = around(g, u) & ~(inside | border);
            if (count(outside) == 0) {
                take(g, only(v));
                return true;
            }
            if (count(outside) == 1) grown = outside;
        }
        if (!grown) return false;
        inside |= grown;
        border |= around(g, first(grown));
    }
}

static int reduce(Graph &g, Fold *folds) {
    int fold_count = 0;
    bool has_changed = true;
    while (has_changed) {
        has_changed = false;
        for (int v = 0; v < vertices; v++) {
            if (!has(g.alive, v)) continue;
            if (reduce_low_degree(g, v)) {
                has_changed = true;
            } else if (degree(g, v) == 2) {
                folds[fold_count++] = fold(g, v);
                has_changed = true;
            } else if (reduce_dominating(g, v) || reduce_twins(g, v) || reduce_unconfined(g, v)) {
                has_changed = true;
            }
        }
    }
    return fold_count;
}

// A cover leaves out at most one vertex of each clique.
static int clique_bound(const Graph &g) {
    int bound = 0;
    Set left = g.alive;
    while (left) {
        int members = 0;
        for (Set common = left; common; members++) {
            int v = first(common);
            left &= ~only(v);
            common &= around(g, v);
        }
        bound += members - 1;
    }
    return bound;
}

// No vertex covers more edges than the largest degree.
static int degree_bound(const Graph &g) {
    int ends = 0, largest = 1;
    for (int v = 0; v < vertices; v++) {
        if (!has(g.alive, v)) continue;
        ends += degree(g, v);
        if (degree(g, v) > largest) largest = degree(g, v);
    }
    return (ends / 2 + largest - 1) / largest;
}

static Set component(const Graph &g) {
    Set found = 0, frontier = only(first(g.alive));
    while (frontier) {
        int v = first(frontier);
        found |= only(v);
        frontier = (frontier | around(g, v)) & ~found;
    }
    return found;
}

// Vertices at distance 2 from v that may be taken whenever v is.
static Set mirrors(const Graph &g, int v) {
    Set found = 0;
    for (int u = 0; u < vertices; u++) {
        if (!has(g.alive, u) || has(closed(g, v), u)) continue;
        if (is_clique(g, around(g, v) & ~around(g, u))) found |= only(u);
    }
    return found;
}

static Solution by_components(Graph g, Set part, int limit) {
    Graph one = g;
    one.alive = part;
    g.alive &= ~part;
    Solution so_far = solve(one, limit - clique_bound(g));
    if (so_far.size + clique_bound(g) >= limit) return {0, limit};
    g.cover = so_far.cover;
    g.size = so_far.size;
    return solve(g, limit);
}

static Solution by_branching(const Graph &g, int limit) {
    int v = first(g.alive);
    for (int u = 0; u < vertices; u++)
        if (has(g.alive, u) && degree(g, u) > degree(g, v)) v = u;
    Graph with = g, without = g;
    take(with, only(v) | mirrors(g, v));
    Solution best = solve(with, limit);
    if (best.size < limit) limit = best.size;
    take(without, around(g, v));
    without.alive &= ~only(v);
    Solution other = solve(without, limit);
    return other.size < best.size ? other : best;
}

// A smallest cover if it has fewer than `limit` vertices, and otherwise the size `limit`.
static Solution solve(Graph g, int limit) {
    Fold folds[MOST];
    int fold_count = reduce(g, folds);
    if (g.size + clique_bound(g) >= limit) return {0, limit};
    if (g.size + degree_bound(g) >= limit) return {0, limit};
    Solution best = {g.cover, g.size};
    if (g.alive) {
        Set part = component(g);
        best = part != g.alive ? by_components(g, part, limit) : by_branching(g, limit);
    }
    for (int i = fold_count - 1; i >= 0; i--) {
        Fold done = folds[i];
        if (has(best.cover, done.centre)) {
            best.cover &= ~only(done.centre);
            best.cover |= only(done.left) | only(done.right);
        } else {
            best.cover |= only(done.centre);
        }
    }
    return best;
}

// The greedy cover is the first to beat.
static Set smallest_cover(const Graph &whole) {
    Graph g = whole;
    while (g.alive) {
        int v = first(g.alive);
        for (int u = 0; u < vertices; u++)
            if (has(g.alive, u) && degree(g, u) < degree(g, v)) v = u;
        take(g, around(g, v));
        g.alive &= ~only(v);
    }
    Solution best = solve(whole, g.size);
    return best.size < g.size ? best.cover : g.cover;
}
// MUTATE UP TO HERE

static int next_number() {
    int letter, value = 0;
    while ((letter = getchar_unlocked()) != EOF && (letter < '0' || letter > '9')) {}
    if (letter == EOF) return -1;
    for (; letter >= '0' && letter <= '9'; letter = getchar_unlocked()) value = 10 * value + letter - '0';
    return value;
}

int main() {
    while ((vertices = next_number()) >= 0) {
        if (vertices > MOST) return 1;
        Graph g = {};
        for (int v = 0; v < vertices; v++) g.alive |= only(v);
        for (int edges = next_number(); edges > 0; edges--) {
            int u = next_number() - 1, v = next_number() - 1;
            g.adjacent[u] |= only(v), g.adjacent[v] |= only(u);
        }
        Set cover = smallest_cover(g);
        printf("s vc %d %d\n", vertices, count(cover));
        for (; cover; cover = rest(cover)) printf("%d\n", first(cover) + 1);
    }
}

// An exact solver for weighted hitting set, by branch and reduce. Model-written.
// It takes the requests in which no capacity binds and all numbers are integers.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <vector>

using Number = long long;
constexpr Number NOT_HELD = -1;  // A fraction, or too large.

static Number parse_number(const char *text) {
    char *end;
    Number value = strtoll(text, &end, 10);
    return *end || value > 1000000000 ? NOT_HELD : value;
}

static void print_number(Number value) { printf("%lld", value); }

#include "protocol.h"

using std::vector;
using Cost = long long;

constexpr Cost UNIT = 1 << 10;  // Dual values are counted in 1/UNIT of a weight.
constexpr size_t LARGEST_CACHED = 40, CACHE_ENTRIES = 200000;

struct Solution {
    Cost cost = 0;
    vector<int> chosen;

    void add(int v) {
        cost += weight[v];
        chosen.push_back(v);
    }
    void add(const Solution &other) {
        cost += other.cost;
        chosen.insert(chosen.end(), other.chosen.begin(), other.chosen.end());
    }
};

// A subproblem. No open edge outside it has one of its free vertices.
struct Part {
    vector<int> vertices, edges;
    Cost packed = 0;  // The value of a feasible dual.

    Cost bound() const { return (packed + UNIT - 1) / UNIT; }
};

// What a search of a part has shown: its optimum, or only that it costs at least solution.cost.
struct Known {
    Solution solution;
    bool is_optimal;
};

// A vertex is free until it is taken or dropped. An edge is open until it is hit or implied by another.
static vector<vector<int>> members, edges_at;
static vector<char> is_free, is_open;
static vector<int> size_of, degree;  // Free vertices of an edge, open edges of a vertex.
static vector<int> trail;            // v for a vertex, ~e for an edge.
static std::map<vector<int>, Known> cache;

// Scratch space, shared by all nodes and all requests.
static Cost slack[MOST], other_slack[MOST];
static long long stamp, seen[MOST], edge_seen[MOST];

static void close_edge(int e) {
    is_open[e] = false;
    for (int v : members[e]) degree[v]--;
    trail.push_back(~e);
}

static void drop(int v) {
    is_free[v] = false;
    for (int e : edges_at[v]) size_of[e]--;
    trail.push_back(v);
}

static void take(int v, Solution &solution) {
    for (int e : edges_at[v])
        if (is_open[e]) close_edge(e);
    drop(v);
    solution.add(v);
}

static void undo_to(size_t mark) {
    for (; trail.size() > mark; trail.pop_back()) {
        int item = trail.back();
        if (item >= 0) {
            is_free[item] = true;
            for (int e : edges_at[item]) size_of[e]++;
        } else {
            is_open[~item] = true;
            for (int v : members[~item]) degree[v]++;
        }
    }
}

// The cheapest free vertex of an edge other than `except`, or -1.
static int cheapest_in(int e, int except = -1) {
    int best = -1;
    for (int v : members[e])
        if (is_free[v] && v != except && (best < 0 || weight[v] < weight[best])) best = v;
    return best;
}

// Whether another vertex hits all the open edges of v, and costs no more.
static bool is_dominated(int v) {
    static int shared[MOST];
    int visited = 0;
    stamp++;
    for (int e : edges_at[v]) {
        if (!is_open[e]) continue;
        bool candidate_left = false;
        for (int u : members[e]) {
            if (u == v || !is_free[u] || weight[u] > weight[v]) continue;
            if (seen[u] != stamp) seen[u] = stamp, shared[u] = 0;
            if (shared[u]++ == visited) candidate_left = true;
        }
        if (!candidate_left) return false;
        visited++;
    }
    return true;
}

// Whether the cheapest other vertices of its open edges together cost no more than v.
static bool is_replaceable(int v) {
    Cost price = 0;
    stamp++;
    for (int e : edges_at[v]) {
        if (!is_open[e]) continue;
        int substitute = cheapest_in(e, v);
        if (substitute < 0) return false;
        if (seen[substitute] != stamp) price += weight[substitute];
        seen[substitute] = stamp;
        if (price > weight[v]) return false;
    }
    return true;
}

// Closes the edges that have all the free vertices of e: whatever hits e hits them.
static void close_supersets(int e) {
    int rarest = -1;
    stamp++;
    for (int v : members[e]) {
        if (!is_free[v]) continue;
        seen[v] = stamp;
        if (rarest < 0 || degree[v] < degree[rarest]) rarest = v;
    }
    for (int f : edges_at[rarest]) {
        if (f == e || !is_open[f] || size_of[f] < size_of[e]) continue;
        int common = 0;
        for (int v : members[f]) common += seen[v] == stamp;
        if (common == size_of[e]) close_edge(f);
    }
}

// Applies the rules until none changes anything. False if an edge can no longer be hit.
static bool reduce(const Part &part, Solution &forced, bool at_root) {
    size_t before;
    do {
        before = trail.size();
        for (int e : part.edges) {
            if (!is_open[e]) continue;
            if (size_of[e] == 0) return false;
            if (size_of[e] == 1) take(cheapest_in(e), forced);
        }
        // Below the root, only an edge that has shrunk can have a new superset.
        for (int e : part.edges)
            if (is_open[e] && (at_root || size_of[e] < (int)members[e].size())) close_supersets(e);
        for (int v : part.vertices) {
            if (!is_free[v]) continue;
            if (degree[v] == 0) drop(v);
            else if (weight[v] == 0) take(v, forced);
            else if (is_dominated(v) || is_replaceable(v)) drop(v);
        }
    } while (trail.size() > before);
    return true;
}

static vector<Part> components(const Part &whole) {
    vector<Part> parts;
    stamp++;
    for (int start : whole.vertices) {
        if (!is_free[start] || seen[start] == stamp) continue;
        Part part;
        part.vertices.push_back(start);
        seen[start] = stamp;
        for (size_t next = 0; next < part.vertices.size(); next++)
            for (int e : edges_at[part.vertices[next]]) {
                if (!is_open[e] || edge_seen[e] == stamp) continue;
                edge_seen[e] = stamp;
                part.edges.push_back(e);
                for (int v : members[e])
                    if (is_free[v] && seen[v] != stamp) seen[v] = stamp, part.vertices.push_back(v);
            }
        parts.push_back(std::move(part));
    }
    return parts;
}

// Raises the dual of an edge until one of its vertices has no weight left.
static Cost raise_dual(int e, Cost *left) {
    Cost step = -1;
    for (int v : members[e])
        if (is_free[v] && (step < 0 || left[v] < step)) step = left[v];
    if (step > 0)
        for (int v : members[e]) left[v] -= is_free[v] ? step : 0;
    return step;
}

// Grows a clique of two-vertex edges around v, and packs it: a cover has all its vertices but one.
static Cost pack_clique(int v, Cost *left) {
    static vector<int> clique, candidates;
    clique.clear();
    for (int newest = v;;) {
        stamp++;
        if (clique.empty()) candidates.clear();
        for (int e : edges_at[newest]) {
            if (!is_open[e] || size_of[e] != 2) continue;
            int u = cheapest_in(e, newest);
            if (clique.empty() && left[u] > 0 && seen[u] != stamp) candidates.push_back(u);
            seen[u] = stamp;
        }
        clique.push_back(newest);
        auto is_stranger = [](int u) { return seen[u] != stamp; };
        candidates.erase(std::remove_if(candidates.begin(), candidates.end(), is_stranger), candidates.end());
        if (candidates.empty()) break;
        newest = *std::min_element(candidates.begin(), candidates.end(),
                                   [](int a, int b) { return degree[a] < degree[b]; });
    }
    if (clique.size() < 2) return 0;
    Cost step = left[v];
    for (int u : clique) step = std::min(step, left[u]);
    for (int u : clique) left[u] -= step;
    return step * (clique.size() - 1);
}

// Keeps the better of two packings, and leaves in `slack` what it has not used of each weight.
static void pack(Part &part) {
    static vector<std::pair<int, int>> order;
    order.clear();
    for (int e : part.edges) {
        int crowd = 0;
        for (int v : members[e]) crowd += is_free[v] ? degree[v] : 0;
        order.push_back({crowd, e});
    }
    std::sort(order.begin(), order.end());
    std::sort(part.vertices.begin(), part.vertices.end(),
              [](int a, int b) { return degree[a] != degree[b] ? degree[a] < degree[b] : a < b; });
    for (int v : part.vertices) slack[v] = other_slack[v] = weight[v] * UNIT;

    Cost by_cliques = 0;
    for (int v : part.vertices)
        for (Cost gain; slack[v] > 0 && (gain = pack_clique(v, slack));) by_cliques += gain;
    for (auto [crowd, e] : order) by_cliques += raise_dual(e, slack);

    // Each vertex offers its edges equal shares of its weight, and each edge takes the least offer.
    static Cost offer[MOST];
    for (int v : part.vertices) offer[v] = weight[v] * UNIT / degree[v];
    Cost by_shares = 0;
    for (int e : part.edges) {
        Cost share = -1;
        for (int v : members[e])
            if (is_free[v] && (share < 0 || offer[v] < share)) share = offer[v];
        for (int v : members[e]) other_slack[v] -= is_free[v] ? share : 0;
        by_shares += share;
    }
    for (auto [crowd, e] : order) by_shares += raise_dual(e, other_slack);

    part.packed = std::max(by_cliques, by_shares);
    if (by_shares > by_cliques)
        for (int v : part.vertices) slack[v] = other_slack[v];
}

// The free vertex that hits the most open edges for its weight, or -1 if none hits any.
static int best_value(const Part &part) {
    int best = -1;
    for (int v : part.vertices)
        if (is_free[v] && degree[v] > 0 && (best < 0 || degree[v] * weight[best] > degree[best] * weight[v])) best = v;
    return best;
}

static vector<int> key_of(const Part &part) {
    vector<int> key = part.vertices;
    for (int e : part.edges) key.push_back(~e);
    std::sort(key.begin(), key.end());
    return key;
}

// These three return an optimum if one costs less than `limit`, and else a cost of at least `limit`.
static Solution solve(const Part &whole, Cost limit, bool at_root = false);

static Solution branch(const Part &part, Cost limit) {
    size_t mark = trail.size();
    // A solution with v costs at least the packing plus the slack of v.
    for (int v : part.vertices)
        if (part.packed + slack[v] > (limit - 1) * UNIT) drop(v);
    if (trail.size() > mark) {
        Solution narrowed = solve(part, limit);
        undo_to(mark);
        return narrowed;
    }
    int pivot = part.vertices.back();  // Of the highest degree.
    Solution with;
    take(pivot, with);
    with.add(solve(part, limit - with.cost));
    undo_to(mark);
    limit = std::min(limit, with.cost);
    if (part.bound() >= limit) return with;
    drop(pivot);
    Solution without = solve(part, limit);
    undo_to(mark);
    return without.cost < limit ? without : with;
}

static Solution solve_connected(const Part &part, Cost limit) {
    if (part.bound() >= limit) return {limit, {}};
    if (part.vertices.size() > LARGEST_CACHED) return branch(part, limit);
    vector<int> key = key_of(part);
    if (auto found = cache.find(key); found != cache.end()) {
        const Known &known = found->second;
        if (known.is_optimal || known.solution.cost >= limit) return known.solution;
    }
    Solution best = branch(part, limit);
    if (cache.size() >= CACHE_ENTRIES) cache.clear();
    cache[key] = best.cost < limit ? Known{best, true} : Known{{limit, {}}, false};
    return best;
}

static Solution solve(const Part &whole, Cost limit, bool at_root) {
    size_t mark = trail.size();
    Solution total;
    if (reduce(whole, total, at_root) && total.cost < limit) {
        vector<Part> parts = components(whole);
        std::sort(parts.begin(), parts.end(),
                  [](const Part &a, const Part &b) { return a.vertices.size() < b.vertices.size(); });
        Cost still_to_pay = 0;
        for (Part &part : parts) {
            pack(part);
            still_to_pay += part.bound();
        }
        for (const Part &part : parts) {
            still_to_pay -= part.bound();
            Cost room = limit - total.cost - still_to_pay;
            Solution piece = solve_connected(part, room);
            if (piece.cost >= room) {
                total.cost = limit;
                break;
            }
            total.add(piece);
        }
    } else {
        total.cost = limit;
    }
    undo_to(mark);
    return total;
}

// Takes the best value until all is hit, then gives back what has become needless, dearest first.
static Solution greedy(const Part &whole) {
    size_t mark = trail.size();
    Solution rough, kept;
    for (int v; (v = best_value(whole)) >= 0;) take(v, rough);
    undo_to(mark);
    vector<int> hits(members.size());
    for (int v : rough.chosen)
        for (int e : edges_at[v]) hits[e]++;
    std::stable_sort(rough.chosen.begin(), rough.chosen.end(), [](int a, int b) { return weight[a] > weight[b]; });
    for (int v : rough.chosen) {
        bool needed = false;
        for (int e : edges_at[v]) needed |= hits[e] == 1;
        if (needed) kept.add(v);
        else for (int e : edges_at[v]) hits[e]--;
    }
    return kept;
}

static bool is_usable(int v) { return multiplicity[v] > 0 && capacity[v] > 0; }

static bool is_supported() {
    if (std::count(demand, demand + edges, NOT_HELD)) return false;
    vector<Number> load(vertices);
    for (int s = 0; s < slots; s++) load[vertex_of[s]] += demand[edge_of[s]];
    for (int v = 0; v < vertices; v++) {
        if (weight[v] == NOT_HELD || capacity[v] == NOT_HELD || multiplicity[v] == NOT_HELD) return false;
        if (is_usable(v) && capacity[v] < load[v]) return false;
    }
    return true;
}

static Part load_request() {
    Part whole;
    members.clear();
    edges_at.assign(vertices, {});
    size_of.clear();
    cache.clear();
    for (int e = 0; e < edges; e++) {
        if (demand[e] == 0) continue;
        vector<int> usable;
        for (int s = first_slot[e]; s < first_slot[e + 1]; s++)
            if (is_usable(vertex_of[s])) usable.push_back(vertex_of[s]);
        for (int v : usable) edges_at[v].push_back(members.size());
        whole.edges.push_back(members.size());
        size_of.push_back(usable.size());
        members.push_back(usable);
    }
    degree.resize(vertices);
    for (int v = 0; v < vertices; v++) {
        degree[v] = edges_at[v].size();
        whole.vertices.push_back(v);
    }
    is_free.assign(vertices, true);
    is_open.assign(members.size(), true);
    return whole;
}

static void answer() {
    if (!is_supported()) return (void)printf("{\"status\":\"unsupported\"");
    Part whole = load_request();
    if (std::count(size_of.begin(), size_of.end(), 0)) return (void)printf("{\"status\":\"infeasible\"");
    Solution best = greedy(whole);
    Solution better = solve(whole, best.cost, true);
    if (better.cost < best.cost) best = better;
    printf("{\"status\":\"cover\",\"copies\":{");
    for (size_t i = 0; i < best.chosen.size(); i++) printf("%s\"%s\":1", i ? "," : "", id[best.chosen[i]]);
    putchar('}');
}

int main() {
    while (read_request()) {
        answer();
        end_answer();
    }
}

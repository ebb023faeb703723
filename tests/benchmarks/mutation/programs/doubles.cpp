// Dual-VCHC in doubles, with a lazy heap. It answers with an assignment and a dual.
#include <stdio.h>
#include <stdlib.h>

typedef double Number;

static Number parse_number(char *text) {
    Number value = strtol(text, &text, 10);
    return *text ? value / strtol(text + 1, 0, 10) : value;
}

static void print_number(Number value) {
    if (value == 0) putchar('0');
    else if (value == (int)value) printf("%d", (int)value);
    else printf("%.17g", value);
}

#include "protocol.h"

enum { WAITING, PENDING, RELEASED };
struct Key {
    double time;
    int vertex;
};

static Key heap[MOST];
static int heap_size, pending_count, open_count, stamp;
static int state[MOST], pending[MOST], queue[MOST], seen[MOST], gives_by[MOST], takes_by[MOST];
static int light_in[MOST], closed_in[MOST];
static bool is_open[MOST], was_pending[MOST];
static double now, open_demand[MOST], slack[MOST], paid_until[MOST], saturated_at[MOST], load[MOST];
static double unserved[MOST], share[MOST_SLOTS], wanted[MOST_SLOTS], y[MOST], z[MOST], eta[MOST];

// MUTATE FROM HERE
static const double SAME_AMOUNT = 1e-13;
static const double SAME_TIME = 1e-13;
static const double WHOLE_COPY = 1e-13;

static double min(double a, double b) { return a < b ? a : b; }
static double max(double a, double b) { return a > b ? a : b; }

// a - b, or 0 if only rounding error is left.
static double minus(double a, double b) { return a - b > SAME_AMOUNT * a ? a - b : 0; }

static bool is_before(Key a, Key b) {
    if (a.time < b.time * (1 - SAME_TIME)) return true;
    if (b.time < a.time * (1 - SAME_TIME)) return false;
    return a.vertex < b.vertex;
}

static void push(Key key) {
    int place = heap_size++;
    while (place > 0 && is_before(key, heap[(place - 1) / 2])) {
        heap[place] = heap[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    heap[place] = key;
}

static Key pop() {
    Key top = heap[0], last = heap[--heap_size];
    int place = 0;
    for (int child = 1; child < heap_size; child = 2 * place + 1) {
        if (child + 1 < heap_size && is_before(heap[child + 1], heap[child])) child++;
        if (!is_before(heap[child], last)) break;
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = last;
    return top;
}

static double rate(int v) { return min(capacity[v], open_demand[v]); }
static double due(int v) { return paid_until[v] + slack[v] / rate(v); }
static bool is_heavy(int v) { return minus(open_demand[v], capacity[v]) > 0; }

// Summed afresh, since a running difference would lose a small demand beside a large one.
static void sum_open_demand(int v) {
    open_demand[v] = 0;
    for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
        int e = edge_of[incident[i]];
        if (is_open[e]) open_demand[v] += demand[e];
    }
}

static void close_edge(int e, int step) {
    is_open[e] = false;
    open_count--;
    closed_in[e] = step;
    y[e] = now;
    for (int s = first_slot[e]; s < first_slot[e + 1]; s++) {
        int v = vertex_of[s];
        bool was_heavy = is_heavy(v);
        slack[v] = max(0, slack[v] - rate(v) * (now - paid_until[v]));
        paid_until[v] = now;
        sum_open_demand(v);
        if (was_heavy && !is_heavy(v)) {
            z[v] = now;
            light_in[v] = step;
        }
    }
}

// The slot at which a shortest path from u meets unserved demand, or -1.
static int find_path(int u) {
    int length = 0;
    stamp++;
    seen[u] = stamp;
    queue[length++] = u;
    for (int head = 0; head < length; head++) {
        int v = queue[head];
        for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
            int slot = incident[i], e = edge_of[slot];
            if (!is_open[e]) continue;
            if (unserved[e] > 0) return slot;
            for (int s = first_slot[e]; s < first_slot[e + 1]; s++) {
                int giver = vertex_of[s];
                if (share[s] > 0 && seen[giver] != stamp) {
                    seen[giver] = stamp;
                    gives_by[giver] = s;
                    takes_by[giver] = slot;
                    queue[length++] = giver;
                }
            }
        }
    }
    return -1;
}

// Give u what the pending vertices cannot serve. Return whether demand is still left within its reach.
static bool fill(int u) {
    double supply = k * multiplicity[u] * capacity[u];
    for (int last = find_path(u); last >= 0; last = find_path(u)) {
        int e = edge_of[last];
        double amount = min(minus(supply, load[u]), unserved[e]);
        if (amount == 0) return true;
        for (int v = vertex_of[last]; v != u; v = vertex_of[takes_by[v]])
            amount = min(amount, share[gives_by[v]]);
        for (int v = vertex_of[last]; v != u; v = vertex_of[takes_by[v]]) {
            double left = minus(share[gives_by[v]], amount);
            share[gives_by[v]] = left > SAME_AMOUNT * demand[edge_of[gives_by[v]]] ? left : 0;
            share[takes_by[v]] += amount;
        }
        share[last] += amount;
        unserved[e] -= amount;
        if (unserved[e] <= SAME_AMOUNT * demand[e]) unserved[e] = 0;
        load[u] += amount;
    }
    return false;
}

// Mark the pending vertices that unserved demand can reach.
static void mark_reached() {
    int length = 0;
    stamp++;
    for (int p = 0; p < pending_count; p++) {
        int v = pending[p];
        for (int i = first_incident[v]; i < first_incident[v + 1] && seen[v] != stamp; i++) {
            int e = edge_of[incident[i]];
            if (is_open[e] && unserved[e] > 0) {
                seen[v] = stamp;
                queue[length++] = v;
            }
        }
    }
    for (int head = 0; head < length; head++) {
        int u = queue[head];
        for (int i = first_incident[u]; i < first_incident[u + 1]; i++) {
            int e = edge_of[incident[i]];
            if (share[incident[i]] == 0) continue;
            for (int s = first_slot[e]; s < first_slot[e + 1]; s++) {
                int v = vertex_of[s];
                if (state[v] == PENDING && seen[v] != stamp) {
                    seen[v] = stamp;
                    queue[length++] = v;
                }
            }
        }
    }
}

static void release(int step) {
    mark_reached();
    int kept = 0;
    for (int p = 0; p < pending_count; p++) {
        int v = pending[p];
        if (seen[v] == stamp) {
            pending[kept++] = v;
            continue;
        }
        state[v] = RELEASED;
        eta[v] = capacity[v] * (now - saturated_at[v]);
        for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
            int e = edge_of[incident[i]];
            if (is_open[e]) close_edge(e, step);
        }
    }
    pending_count = kept;
}

static void start() {
    now = 0;
    heap_size = pending_count = open_count = 0;
    for (int s = 0; s < slots; s++) share[s] = wanted[s] = 0;
    for (int e = 0; e < edges; e++) {
        is_open[e] = demand[e] > 0;
        open_count += is_open[e];
        closed_in[e] = -1;
        unserved[e] = demand[e];
        y[e] = 0;
    }
    for (int v = 0; v < vertices; v++) {
        state[v] = WAITING;
        was_pending[v] = false;
        light_in[v] = -1;
        slack[v] = weight[v];
        paid_until[v] = load[v] = z[v] = eta[v] = 0;
        sum_open_demand(v);
        if (multiplicity[v] > 0 && rate(v) > 0) push({due(v), v});
    }
}

static bool ascend() {
    for (int step = 0; open_count > 0 && heap_size > 0; step++) {
        Key key = pop();
        int u = key.vertex;
        if (open_demand[u] == 0) continue;
        if (due(u) > key.time * (1 + SAME_TIME)) {
            push({due(u), u});
            continue;
        }
        now = max(now, due(u));
        state[u] = PENDING;
        saturated_at[u] = now;
        pending[pending_count++] = u;
        was_pending[u] = fill(u);
        if (!was_pending[u]) release(step);
    }
    return open_count == 0;
}

// The map l of Lemma 6, padded as in erratum 3.
static void locate(int v) {
    double room = capacity[v];
    for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
        int s = incident[i], e = edge_of[s];
        wanted[s] = closed_in[e] > light_in[v] ? demand[e] : share[s];
        room = minus(room, wanted[s]);
    }
    for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
        int s = incident[i], e = edge_of[s];
        if (closed_in[e] != light_in[v]) continue;
        double extra = min(room, minus(demand[e], wanted[s]));
        wanted[s] += extra;
        room = minus(room, extra);
    }
}

static bool needs_copies(int v) { return minus(load[v], capacity[v]) > 0; }

static void reassign() {
    for (int v = 0; v < vertices; v++)
        if (state[v] == RELEASED && !was_pending[v] && !needs_copies(v)) locate(v);
    for (int from = 0; from < slots; from++) {
        int u = vertex_of[from], e = edge_of[from];
        if (was_pending[u] || share[from] == 0) continue;
        for (int to = first_slot[e]; to < first_slot[e + 1] && needs_copies(u); to++) {
            double amount = min(share[from], minus(wanted[to], share[to]));
            share[from] = minus(share[from], amount);
            share[to] += amount;
            load[u] -= amount;
            load[vertex_of[to]] += amount;
        }
    }
}

static void answer_with_cover() {
    double cost = 0, bound = 0;
    for (int e = 0; e < edges; e++) bound += demand[e] * y[e];
    for (int v = 0; v < vertices; v++) {
        double served = 0, paid = capacity[v] * z[v];
        for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
            int s = incident[i], e = edge_of[s];
            served += share[s];
            paid += demand[e] * max(0, y[e] - z[v]);
        }
        if (multiplicity[v] == 0) eta[v] = max(0, paid - weight[v]);
        if (served > 0) cost += weight[v] * __builtin_ceil(served / capacity[v] * (1 - WHOLE_COPY));
        bound -= multiplicity[v] * eta[v];
    }
    print_cover(cost, bound, share, y, z, eta);
}
// MUTATE UP TO HERE

int main() {
    while (read_request()) {
        start();
        if (ascend()) reassign(), answer_with_cover();
        else print_hall_set(is_open);
        end_answer();
    }
}

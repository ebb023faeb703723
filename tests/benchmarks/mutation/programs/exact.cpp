// Dual-VCHC in GMP's rationals, with a scan for the next vertex. It answers with a whole proof.
#include <stdio.h>
#include <gmp.h>

// gmpxx.h would do, but takes five times as long to compile, once for each mutant.
struct Number {
    mpq_t q;
    Number(int value = 0) { mpq_init(q), value ? mpq_set_si(q, value, 1) : (void)0; }
    Number(const Number &other) { mpq_init(q), mpq_set(q, other.q); }
    ~Number() { mpq_clear(q); }
    Number &operator=(const Number &other) { return mpq_set(q, other.q), *this; }
    Number &operator=(int value) { return mpq_set_si(q, value, 1), *this; }
};
#define ARITHMETIC(sign, assigning, name)                                    \
    static Number operator sign(const Number &a, const Number &b) {          \
        Number result;                                                       \
        name(result.q, a.q, b.q);                                            \
        return result;                                                       \
    }                                                                        \
    static void operator assigning(Number &a, const Number &b) { name(a.q, a.q, b.q); }
#define RELATION(sign)                                                                             \
    static bool operator sign(const Number &a, const Number &b) { return mpq_cmp(a.q, b.q) sign 0; } \
    static bool operator sign(const Number &a, int b) { return (b ? mpq_cmp_si(a.q, b, 1) : mpq_sgn(a.q)) sign 0; }
ARITHMETIC(+, +=, mpq_add) ARITHMETIC(-, -=, mpq_sub) ARITHMETIC(*, *=, mpq_mul) ARITHMETIC(/, /=, mpq_div)
RELATION(<) RELATION(<=) RELATION(>) RELATION(>=) RELATION(==) RELATION(!=)

static const Number &min(const Number &a, const Number &b) { return a < b ? a : b; }
static const Number &max(const Number &a, const Number &b) { return a > b ? a : b; }

static Number ceiling(const Number &value) {
    Number result;
    mpz_cdiv_q(mpq_numref(result.q), mpq_numref(value.q), mpq_denref(value.q));
    return result;
}

static Number parse_number(char *text) {
    Number value;
    mpq_set_str(value.q, text, 10);
    return value;
}

static void print_number(const Number &value) {
    putchar('"');
    value == 0 ? putchar('0') : mpq_out_str(stdout, 10, value.q);
    putchar('"');
}

#include "protocol.h"

enum { UNUSABLE, WAITING, PENDING, RELEASED };

static int steps, open_count, stamp, pending_count, released_count;
static int state[MOST], pending[MOST], queue[MOST], seen[MOST], arrives_by[MOST], comes_from[MOST];
static int light_in[MOST], closed_in[MOST], order[MOST], released[MOST], first_released[MOST];
static bool is_open[MOST], was_pending[MOST], has_map[MOST];
static Number now, open_demand[MOST], owed[MOST], due[MOST], load[MOST], final_load[MOST], time_of[MOST];
static Number unserved[MOST], y[MOST], z[MOST], eta[MOST];
static Number share[MOST_SLOTS], final_share[MOST_SLOTS], charge[MOST_SLOTS];

// MUTATE FROM HERE
// owed is the vertex's rate times the time at which it would saturate.
static void schedule(int v) {
    if (state[v] == WAITING && open_demand[v] > 0) due[v] = owed[v] / min(capacity[v], open_demand[v]);
}

static void start() {
    now = 0;
    steps = open_count = pending_count = released_count = 0;
    for (int v = 0; v < vertices; v++) {
        state[v] = multiplicity[v] > 0 && capacity[v] > 0 ? WAITING : UNUSABLE;
        was_pending[v] = false;
        has_map[v] = false;
        light_in[v] = -1;
        owed[v] = weight[v];
        open_demand[v] = load[v] = z[v] = eta[v] = 0;
    }
    for (int e = 0; e < edges; e++) {
        is_open[e] = demand[e] > 0;
        if (is_open[e]) open_count++;
        closed_in[e] = -1;
        unserved[e] = demand[e];
        y[e] = 0;
    }
    for (int s = 0; s < slots; s++) {
        share[s] = charge[s] = 0;
        open_demand[vertex_of[s]] += demand[edge_of[s]];
    }
    for (int v = 0; v < vertices; v++) schedule(v);
}

static int next_to_saturate() {
    int u = -1;
    for (int v = 0; v < vertices; v++)
        if (state[v] == WAITING && open_demand[v] > 0 && (u < 0 || due[v] < due[u])) u = v;
    return u;
}

static void close_edge(int e) {
    is_open[e] = false;
    open_count--;
    closed_in[e] = steps;
    y[e] = now;
    for (int s = first_slot[e]; s < first_slot[e + 1]; s++) {
        int v = vertex_of[s];
        Number left = open_demand[v] - demand[e];
        if (open_demand[v] > capacity[v] && left <= capacity[v]) {
            z[v] = now;
            light_in[v] = steps;
        }
        if (state[v] == WAITING) owed[v] -= (min(capacity[v], open_demand[v]) - min(capacity[v], left)) * now;
        open_demand[v] = left;
        schedule(v);
    }
}

// Mark the pending vertices that unserved demand reaches, breadth first, until the goal is among them.
static bool reaches(int goal) {
    int length = 0;
    stamp++;
    for (int p = pending_count - 1; p >= 0; p--) {
        int v = pending[p];
        for (int i = first_incident[v]; i < first_incident[v + 1] && seen[v] != stamp; i++) {
            int e = edge_of[incident[i]];
            if (is_open[e] && unserved[e] > 0) {
                seen[v] = stamp;
                arrives_by[v] = incident[i];
                comes_from[v] = -1;
                queue[length++] = v;
            }
        }
        if (seen[goal] == stamp) return true;
    }
    for (int head = 0; head < length && seen[goal] != stamp; head++) {
        int u = queue[head];
        for (int i = first_incident[u]; i < first_incident[u + 1]; i++) {
            int slot = incident[i], e = edge_of[slot];
            if (share[slot] == 0) continue;
            for (int s = first_slot[e]; s < first_slot[e + 1]; s++) {
                int v = vertex_of[s];
                if (state[v] != PENDING || seen[v] == stamp) continue;
                seen[v] = stamp;
                arrives_by[v] = s;
                comes_from[v] = slot;
                queue[length++] = v;
            }
        }
    }
    return seen[goal] == stamp;
}

static void augment(int u, const Number &room) {
    Number amount = room;
    int first = u;
    while (comes_from[first] >= 0) {
        amount = min(amount, share[comes_from[first]]);
        first = vertex_of[comes_from[first]];
    }
    int e = edge_of[arrives_by[first]];
    amount = min(amount, unserved[e]);
    for (int v = u; v != first; v = vertex_of[comes_from[v]]) {
        share[arrives_by[v]] += amount;
        share[comes_from[v]] -= amount;
    }
    share[arrives_by[first]] += amount;
    unserved[e] -= amount;
    load[u] += amount;
}

static void release_the_unreached() {
    int kept = 0;
    for (int p = 0; p < pending_count; p++) {
        int v = pending[p];
        if (seen[v] == stamp) {
            pending[kept++] = v;
            continue;
        }
        state[v] = RELEASED;
        released[released_count++] = v;
        eta[v] = capacity[v] * (now - due[v]);
        for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
            int e = edge_of[incident[i]];
            if (is_open[e]) close_edge(e);
        }
    }
    pending_count = kept;
}

static bool ascend() {
    while (open_count > 0) {
        int u = next_to_saturate();
        if (u < 0) return false;
        now = due[u];
        state[u] = PENDING;
        pending[pending_count++] = u;
        Number supply = k * multiplicity[u] * capacity[u];
        while (reaches(u) && load[u] < supply) augment(u, supply - load[u]);
        was_pending[u] = seen[u] == stamp;
        if (!was_pending[u]) release_the_unreached();
        order[steps] = u;
        time_of[steps] = now;
        first_released[++steps] = released_count;
    }
    return true;
}

// The map l of Lemma 6, padded as in erratum 3.
static void locate(int v) {
    Number room = capacity[v];
    has_map[v] = true;
    for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
        int s = incident[i], e = edge_of[s];
        charge[s] = closed_in[e] > light_in[v] ? demand[e] : share[s];
        room -= charge[s];
    }
    for (int i = first_incident[v]; i < first_incident[v + 1]; i++) {
        int s = incident[i], e = edge_of[s];
        if (closed_in[e] != light_in[v]) continue;
        Number extra = min(room, demand[e] - charge[s]);
        charge[s] += extra;
        room -= extra;
    }
}

static void reassign() {
    for (int s = 0; s < slots; s++) final_share[s] = share[s];
    for (int v = 0; v < vertices; v++) {
        final_load[v] = load[v];
        if (state[v] == RELEASED && !was_pending[v] && load[v] <= capacity[v]) locate(v);
    }
    for (int from = 0; from < slots; from++) {
        int u = vertex_of[from], e = edge_of[from];
        if (was_pending[u] || share[from] == 0) continue;
        for (int to = first_slot[e]; to < first_slot[e + 1] && final_load[u] > capacity[u]; to++) {
            int v = vertex_of[to];
            if (!has_map[v]) continue;
            Number amount = min(final_share[from], charge[to] - final_share[to]);
            final_share[from] -= amount;
            final_share[to] += amount;
            final_load[u] -= amount;
            final_load[v] += amount;
        }
    }
}

// The three cases of Lemma 9. The vertices with a map have their charges already.
static void charge_the_rest() {
    for (int s = 0; s < slots; s++) {
        int v = vertex_of[s];
        if (!was_pending[v] && final_load[v] > capacity[v]) charge[s] = 2 * final_share[s];
        else if (!has_map[v]) charge[s] = share[s];
    }
}

static void answer_with_cover() {
    Number cost = 0, bound = 0;
    for (int e = 0; e < edges; e++) bound += demand[e] * y[e];
    for (int v = 0; v < vertices; v++) {
        if (state[v] == UNUSABLE) {
            for (int i = first_incident[v]; i < first_incident[v + 1]; i++)
                z[v] = max(z[v], y[edge_of[incident[i]]]);
            eta[v] = max(0, capacity[v] * z[v] - weight[v]);
        }
        if (final_load[v] > 0) cost += weight[v] * ceiling(final_load[v] / capacity[v]);
        bound -= multiplicity[v] * eta[v];
    }
    print_cover(cost, bound, final_share, y, z, eta);
}
// MUTATE UP TO HERE

static void print_proof() {
    print_table(",\"proof\":{\"initial_assignment\":", share);
    print_table(",\"charges\":", charge);
    printf(",\"saturation_order\":[");
    for (int step = 0; step < steps; step++) {
        printf("%s{\"vertex\":%d,\"time\":", step ? "," : "", order[step]);
        print_number(time_of[step]);
        printf(",\"released\":[");
        for (int i = first_released[step]; i < first_released[step + 1]; i++)
            printf(i > first_released[step] ? ",%d" : "%d", released[i]);
        printf("]}");
    }
    printf("]}");
}

int main() {
    while (read_request()) {
        start();
        if (ascend()) reassign(), charge_the_rest(), answer_with_cover(), print_proof();
        else print_hall_set(is_open);
        end_answer();
    }
}

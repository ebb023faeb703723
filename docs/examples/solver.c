/* Dual-VCHC in doubles, for small instances: the program that docs/auditing.md audits.
 * It answers a line for a line, with an assignment and a dual.  cc -O2 -o solver solver.c */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_V 128
#define MAX_E 512
#define EPS 1e-13
#define EACH_VERTEX(v) for (int v = 0; v < n; v++)
#define EACH_EDGE(e) for (int e = 0; e < edges; e++)
#define EACH_MEMBER(v, e) for (int i_ = 0, v; i_ < size[e] && (v = member[e][i_], 1); i_++)

enum { WAITING, PENDING, RELEASED };

static int n, edges, size[MAX_E], member[MAX_E][MAX_V];
static char *id[MAX_V], in[MAX_E][MAX_V];
static double k, w[MAX_V], c[MAX_V], m[MAX_V], d[MAX_E];

static int state[MAX_V], was_pending[MAX_V], light_in[MAX_V], closed_in[MAX_E], is_open[MAX_E];
static double h[MAX_E][MAX_V], load[MAX_V], unserved[MAX_E], slack[MAX_V];
static double y[MAX_E], z[MAX_V], eta[MAX_V];

static double min(double a, double b) { return a < b ? a : b; }

/* a - b, or 0 if only rounding error is left. */
static double minus(double a, double b) { return a - b > EPS * a ? a - b : 0; }

/* Reading. The request has every field, the vertices come before the edges, and no id holds a quote. */

static char *at;

static char *text(void) {
    char *start = strchr(at, '"') + 1;
    at = strchr(start, '"');
    *at++ = 0;
    return start;
}

static void skip_to(const char *key) { at = strstr(at, key) + strlen(key); }

/* 3, "9007199254740993" or "5/2". */
static double number(const char *key) {
    skip_to(key);
    double value = strtod(at + strspn(at, " \""), &at);
    return *at == '/' ? value / strtod(at + 1, &at) : value;
}

static int list_goes_on(void) {
    at += strspn(at, " ,[}\"");
    return *at != ']';
}

static void read_request(void) {
    skip_to("\"vertices\":");
    for (n = 0; list_goes_on(); n++) {
        if (n == MAX_V) exit(1);
        skip_to("\"id\":");
        id[n] = text();
        w[n] = number("\"weight\":");
        c[n] = number("\"capacity\":");
        m[n] = number("\"multiplicity\":");
    }
    skip_to("\"edges\":");
    for (edges = 0; list_goes_on(); edges++) {
        if (edges == MAX_E) exit(1);
        skip_to("\"vertices\":");
        memset(in[edges], 0, MAX_V);
        for (size[edges] = 0; at[strspn(at, " ,[")] != ']'; size[edges]++) {
            char *name = text();
            EACH_VERTEX(v) if (!strcmp(id[v], name)) member[edges][size[edges]] = v, in[edges][v] = 1;
        }
        d[edges] = number("\"demand\":");
    }
    k = number("\"k\":");
}

/* Self-Containment. Pending vertices are full, and they keep their flow from step to step. */

static int reached[MAX_V], via[MAX_V], from[MAX_V];

/* Mark the pending vertices that unserved demand can reach, breadth first. */
static void search(void) {
    int queue[MAX_V + 1] = {-1}, length = 1;
    memset(reached, 0, sizeof reached);
    for (int head = 0; head < length; head++) {
        int u = queue[head];
        EACH_EDGE(e) if (is_open[e] && (u < 0 ? unserved[e] : h[e][u]) > 0)
            EACH_MEMBER(v, e) if (state[v] == PENDING && !reached[v])
                reached[v] = 1, via[v] = e, from[v] = u, queue[length++] = v;
    }
}

/* Give u what the other pending vertices cannot serve, as far as its copies allow. */
static void fill(int u) {
    double room = k * m[u] * c[u];
    while (search(), reached[u] && room > 0) {
        double amount = room;
        for (int v = u; v >= 0; v = from[v])
            amount = min(amount, from[v] < 0 ? unserved[via[v]] : h[via[v]][from[v]]);
        for (int v = u; v >= 0; v = from[v]) {
            double *source = from[v] < 0 ? &unserved[via[v]] : &h[via[v]][from[v]];
            *source = minus(*source, amount);
            h[via[v]][v] += amount;
        }
        load[u] += amount;
        room = minus(room, amount);
    }
}

/* The dual ascent. Returns 0 if the vertices run out while edges are open. */
static int ascend(void) {
    EACH_VERTEX(v) {
        state[v] = WAITING, was_pending[v] = 0, light_in[v] = -1;
        load[v] = z[v] = eta[v] = 0, slack[v] = w[v];
    }
    EACH_EDGE(e) {
        is_open[e] = d[e] > 0, closed_in[e] = -1, unserved[e] = d[e], y[e] = 0;
        EACH_VERTEX(v) h[e][v] = 0;
    }
    for (int step = 0;; step++) {
        double open[MAX_V] = {0}, rise = 0;
        int u = -1, any = 0;
        EACH_EDGE(e) if (is_open[e]) {
            any = 1;
            EACH_MEMBER(v, e) open[v] += d[e];
        }
        if (!any) return 1;
        EACH_VERTEX(v) if (state[v] == WAITING && open[v] > 0 && m[v] * c[v] > 0) {
            double time = slack[v] / min(c[v], open[v]);
            if (u < 0 || time < rise) u = v, rise = time;
        }
        if (u < 0) return 0;

        EACH_EDGE(e) if (is_open[e]) y[e] += rise;
        EACH_VERTEX(v) {
            double paid = min(c[v], open[v]) * rise;
            if (minus(open[v], c[v]) > 0) z[v] += rise, light_in[v] = step;
            if (paid > slack[v] && (state[v] == PENDING || m[v] == 0)) eta[v] += paid - slack[v];
            slack[v] = v == u ? 0 : minus(slack[v], paid);
        }
        state[u] = PENDING;
        fill(u);
        was_pending[u] = reached[u];
        EACH_VERTEX(v) if (state[v] == PENDING && !reached[v]) {
            state[v] = RELEASED;
            EACH_EDGE(e) if (is_open[e] && in[e][v]) is_open[e] = 0, closed_in[e] = step;
        }
    }
}

/* Move demand from vertices that need several copies to saturated ones with room in their one. */
static void reassign(void) {
    static double wanted[MAX_E][MAX_V]; /* The maps l of Lemma 6. */
    EACH_VERTEX(v) {
        int has_map = state[v] == RELEASED && !was_pending[v] && minus(load[v], c[v]) == 0;
        double room = c[v];
        EACH_EDGE(e) {
            wanted[e][v] = !has_map || !in[e][v] ? 0 : closed_in[e] > light_in[v] ? d[e] : h[e][v];
            room = minus(room, wanted[e][v]);
        }
        EACH_EDGE(e) if (has_map && in[e][v] && closed_in[e] == light_in[v]) {
            double extra = min(room, minus(d[e], wanted[e][v]));
            wanted[e][v] += extra, room = minus(room, extra);
        }
    }
    EACH_EDGE(e) EACH_MEMBER(u, e) EACH_MEMBER(v, e) if (!was_pending[u] && minus(load[u], c[u]) > 0) {
        double amount = min(h[e][u], minus(wanted[e][v], h[e][v]));
        h[e][u] = minus(h[e][u], amount), load[u] = minus(load[u], amount);
        h[e][v] += amount, load[v] += amount;
    }
}

/* Writing. 17 digits give back the same double. */

static void print_list(const char *before, const double *values, int count) {
    printf("%s[", before);
    for (int i = 0; i < count; i++) printf("%s%.17g", i ? ", " : "", values[i]);
    printf("]");
}

static void print_cover(void) {
    printf("{\"status\": \"cover\", \"assignment\": [");
    EACH_EDGE(e) {
        double row[MAX_V];
        for (int i = 0; i < size[e]; i++) row[i] = h[e][member[e][i]];
        print_list(e ? ", " : "", row, size[e]);
    }
    print_list("], \"dual\": {\"y\": ", y, edges);
    print_list(", \"z\": ", z, n);
    print_list(", \"eta\": ", eta, n);
    printf("}}\n");
}

static void print_hall_set(void) {
    int count = 0;
    printf("{\"status\": \"infeasible\", \"hall_set\": [");
    EACH_EDGE(e) if (is_open[e]) printf("%s%d", count++ ? ", " : "", e);
    printf("]}\n");
}

int main(void) {
    static char line[1 << 20];
    while ((at = fgets(line, sizeof line, stdin))) {
        read_request();
        if (ascend()) reassign(), print_cover();
        else print_hall_set();
        fflush(stdout);
    }
    return 0;
}

// Capacitated cover within 21/20 of the optimum, by branch and bound over the copies. Model-written.
// The search stays within the multiplicities m. Only where they admit no cover does it go up to k*m.
#include <gmp.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <numeric>
#include <vector>

// GMP's own C++ classes need exceptions.
struct Int {
    mpz_t z;

    Int() { mpz_init(z); }
    Int(long value) { mpz_init_set_si(z, value); }
    Int(const Int &other) { mpz_init_set(z, other.z); }
    ~Int() { mpz_clear(z); }
    Int &operator=(const Int &other) { return mpz_set(z, other.z), *this; }
    Int &operator=(long value) { return mpz_set_si(z, value), *this; }
    Int &operator+=(const Int &other) { return mpz_add(z, z, other.z), *this; }
    Int &operator-=(const Int &other) { return mpz_sub(z, z, other.z), *this; }
};

#define ARITHMETIC(name, function) \
    static Int name(const Int &a, const Int &b) { Int result; function(result.z, a.z, b.z); return result; }
ARITHMETIC(operator+, mpz_add) ARITHMETIC(operator-, mpz_sub) ARITHMETIC(operator*, mpz_mul)
ARITHMETIC(operator/, mpz_fdiv_q) ARITHMETIC(ceil_div, mpz_cdiv_q) ARITHMETIC(lcm, mpz_lcm)

#define COMPARISON(op) \
    static bool operator op(const Int &a, const Int &b) { return mpz_cmp(a.z, b.z) op 0; } \
    static bool operator op(const Int &a, long b) { return mpz_cmp_si(a.z, b) op 0; }
COMPARISON(==) COMPARISON(<) COMPARISON(<=) COMPARISON(>) COMPARISON(>=)

struct Number {
    Int top, bottom;

    Int times(const Int &factor) const { return top * factor / bottom; }  // Rounded down.
};

static Number parse_number(char *text) {
    Number value{0, 1};
    if (char *slash = strchr(text, '/')) {
        *slash = 0;
        mpz_set_str(value.bottom.z, slash + 1, 10);
    }
    mpz_set_str(value.top.z, text, 10);
    return value;
}

static void print_number(const Number &value) { gmp_printf("\"%Zd/%Zd\"", value.top.z, value.bottom.z); }

#include "protocol.h"

using std::vector;
using Copies = vector<Int>;

constexpr long Q_NUMERATOR = 21, Q_DENOMINATOR = 20;
constexpr long UNIT = 1 << 16;  // The relaxation counts in 1/UNIT of a price, and rounds down.

// One connected component, scaled to integers.
struct Site {
    int origin;  // The position of the vertex in the request.
    Int price, size;
    Int reach;   // The demand of all its edges.
    vector<int> arcs;
};

struct Client {
    Int need;
    vector<int> arcs;
};

struct Arc {
    int site, client;
};

struct Problem {
    vector<Site> sites;
    vector<Client> clients;
    vector<Arc> arcs;

    int count() const { return sites.size(); }

    Int cost_of(const Copies &copies) const {
        Int cost = 0;
        for (int v = 0; v < count(); v++) cost += sites[v].price * copies[v];
        return cost;
    }
};

// A flow that grows one site at a time. Filling one site never changes the load of another.
class Flow {
  public:
    vector<Int> load;

    explicit Flow(const Problem &problem)
        : load(problem.count()), p(problem), sent(p.arcs.size()), unserved(p.clients.size()),
          gains(p.count()), loses(p.count()), is_stuck(p.count()) {}

    void reset() {
        for (Int &amount : sent) amount = 0;
        for (Int &amount : load) amount = 0;
        missing = 0;
        for (size_t e = 0; e < unserved.size(); e++) missing += unserved[e] = p.clients[e].need;
        std::fill(is_stuck.begin(), is_stuck.end(), false);
    }

    bool is_complete() const { return missing == 0; }

    void fill(int v, const Int &copies) {
        room = copies * p.sites[v].size - load[v];
        while (room > 0 && !is_complete() && !is_stuck[v]) augment(v);
    }

    bool covers(const Copies &copies) {
        reset();
        for (int v = 0; v < p.count(); v++) fill(v, copies[v]);
        return is_complete();
    }

    // Takes all its load off a site.
    void release(int v) {
        for (int a : p.sites[v].arcs) {
            unserved[p.arcs[a].client] += sent[a];
            sent[a] = 0;
        }
        missing += load[v];
        load[v] = 0;
        std::fill(is_stuck.begin(), is_stuck.end(), false);
    }

  private:
    enum { UNSEEN = -1, START = -2 };
    const Problem &p;
    vector<Int> sent, unserved;
    Int missing, room, step;
    vector<int> gains, loses, queue;  // On the path, arc gains[u] takes over from u's arc loses[u].
    vector<char> is_stuck;            // No path leads from the site to unserved demand.

    // Looks for a shortest path from a site to unserved demand.
    void augment(int start) {
        std::fill(gains.begin(), gains.end(), UNSEEN);
        gains[start] = START;
        queue.assign(1, start);
        for (size_t next = 0; next < queue.size(); next++)
            for (int a : p.sites[queue[next]].arcs) {
                int e = p.arcs[a].client;
                if (unserved[e] > 0) return push(start, a);
                for (int b : p.clients[e].arcs) {
                    int u = p.arcs[b].site;
                    if (gains[u] != UNSEEN || is_stuck[u] || sent[b] == 0) continue;
                    gains[u] = a;
                    loses[u] = b;
                    queue.push_back(u);
                }
            }
        for (int u : queue) is_stuck[u] = true;
    }

    void push(int start, int last) {
        Int &open = unserved[p.arcs[last].client];
        step = std::min(room, open);
        for (int u = p.arcs[last].site; u != start; u = p.arcs[gains[u]].site)
            if (sent[loses[u]] < step) step = sent[loses[u]];
        for (int u = p.arcs[last].site; u != start; u = p.arcs[gains[u]].site) {
            sent[loses[u]] -= step;
            sent[gains[u]] += step;
        }
        sent[last] += step;
        open -= step;
        missing -= step;
        load[start] += step;
        room -= step;
    }
};

class Search {
  public:
    Copies best;

    explicit Search(const Problem &problem) : p(problem), flow(problem) {}

    // False if there is no cover even with k*m copies.
    bool run() {
        Copies low(p.count()), high = allowed({1, 1});
        bool has_optimum = flow.covers(high);
        if (!has_optimum) {
            high = allowed(k);
            if (!flow.covers(high)) return false;
        }
        accept(high);
        if (!has_optimum) return true;  // There is nothing to compare with: any cover keeps the promise.
        for (int v = 0; v < p.count(); v++)
            if (p.sites[v].price == 0) low[v] = high[v];
        drop_dominated(high);
        explore(low, high);
        return true;
    }

  private:
    const Problem &p;
    Flow flow;
    Int best_cost;
    Int cutoff;  // Only a cover that costs less than this would make `best` break the promise.

    Copies allowed(const Number &factor) const {
        Copies most;
        for (const Site &site : p.sites) {
            Int permitted = factor.times(multiplicity[site.origin].times(1));
            most.push_back(std::min(permitted, ceil_div(site.reach, site.size)));
        }
        return most;
    }

    // Makes a cover the incumbent, less all the copies that it can do without, dearest first.
    void accept(Copies copies) {
        vector<int> order(p.count());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return p.sites[a].price > p.sites[b].price; });
        flow.covers(copies);
        for (int v : order) {
            if (copies[v] == 0) continue;
            flow.release(v);
            for (int u = 0; u < p.count(); u++)
                if (u != v) flow.fill(u, copies[u]);
            flow.fill(v, copies[v]);
            copies[v] = ceil_div(flow.load[v], p.sites[v].size);
        }
        best = copies;
        best_cost = p.cost_of(best);
        cutoff = ceil_div(best_cost * Q_DENOMINATOR, Q_NUMERATOR);
    }

    // A site is needless if another can serve all its clients, and all its own, for the price of one of its copies.
    void drop_dominated(Copies &high) const {
        auto by_client = [&](int a, int b) { return p.arcs[a].client < p.arcs[b].client; };
        for (int v = 0; v < p.count(); v++) {
            const Site &strong = p.sites[v];
            if (high[v] * strong.size < strong.reach) continue;
            Int full_price = strong.price * high[v];
            for (int u = 0; u < p.count(); u++) {
                const Site &weak = p.sites[u];
                if (u == v || weak.price == 0 || weak.price < full_price) continue;
                if (std::includes(strong.arcs.begin(), strong.arcs.end(), weak.arcs.begin(), weak.arcs.end(), by_client))
                    high[u] = 0;
            }
        }
    }

    // Narrows the box by the budget, and by what each client needs. False if nothing is left of it.
    bool tighten(Copies &low, Copies &high) const {
        Int budget = cutoff - 1 - p.cost_of(low);
        if (budget < 0) return false;
        for (int v = 0; v < p.count(); v++) {
            if (p.sites[v].price == 0) continue;
            Int affordable = low[v] + budget / p.sites[v].price;
            if (affordable < high[v]) high[v] = affordable;
        }
        Int spare;
        for (const Client &client : p.clients) {
            spare = 0 - client.need;
            for (int a : client.arcs) spare += high[p.arcs[a].site] * p.sites[p.arcs[a].site].size;
            if (spare < 0) return false;
            for (int a : client.arcs) {
                int v = p.arcs[a].site;
                Int required = high[v] - spare / p.sites[v].size;
                if (required > low[v]) low[v] = required;
            }
        }
        return true;
    }

    // A client with no copy yet at any of its sites needs one. This packs such clients into the prices.
    Int packing_bound(const Copies &low, const Copies &high) const {
        vector<Int> left;
        for (const Site &site : p.sites) left.push_back(site.price);
        Int bound = p.cost_of(low);
        for (const Client &client : p.clients) {
            int tightest = -1;
            bool is_reached = false;
            for (int a : client.arcs) {
                int v = p.arcs[a].site;
                if (low[v] > 0) is_reached = true;
                if (high[v] > 0 && (tightest < 0 || left[v] < left[tightest])) tightest = v;
            }
            if (is_reached) continue;
            Int dual = left[tightest];
            for (int a : client.arcs) left[p.arcs[a].site] -= dual;
            bound += dual;
        }
        return bound;
    }

    struct Relaxation {
        Int bound;
        Copies rounded;  // A cover.
        int pivot = -1;  // The site at which rounding up costs most.
    };

    // The optimum with fractional copies. Loads form a polymatroid, so filling the cheapest first finds it.
    bool relax(const Copies &low, const Copies &high, Relaxation &result) {
        flow.reset();
        vector<int> order;
        vector<Int> useful(p.count());  // The most that one further copy can serve.
        for (int v = 0; v < p.count(); v++) {
            const Site &site = p.sites[v];
            flow.fill(v, low[v]);
            if (low[v] == high[v]) continue;
            useful[v] = std::min(site.size, site.reach - low[v] * site.size);
            order.push_back(v);
        }
        std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
            return p.sites[a].price * useful[b] < p.sites[b].price * useful[a];
        });
        Int value = p.cost_of(low) * UNIT, worst_loss = 0;
        result.rounded = low;
        for (int v : order) {
            Int before = flow.load[v];
            flow.fill(v, high[v]);
            Int extra = flow.load[v] - before;
            if (extra == 0) continue;
            Int whole = ceil_div(extra, useful[v]);
            Int paid = p.sites[v].price * extra * UNIT / useful[v];
            value += paid;
            result.rounded[v] += whole;
            Int loss = p.sites[v].price * whole * UNIT - paid;
            if (loss > worst_loss) worst_loss = loss, result.pivot = v;
        }
        result.bound = ceil_div(value, UNIT);
        return flow.is_complete();
    }

    void explore(Copies low, Copies high) {
        if (!tighten(low, high) || packing_bound(low, high) >= cutoff) return;
        Relaxation relaxed;
        if (!relax(low, high, relaxed)) return;
        if (p.cost_of(relaxed.rounded) < best_cost) accept(relaxed.rounded);
        if (relaxed.bound >= cutoff) return;  // Always so if rounding was free, that is without a pivot.
        int v = relaxed.pivot;
        Int old_low = low[v];
        low[v] = relaxed.rounded[v];
        explore(low, high);
        if (relaxed.bound >= cutoff) return;
        low[v] = old_low;
        high[v] = relaxed.rounded[v] - 1;
        explore(low, high);
    }
};

static Int common_denominator(const Number *values, int count) {
    Int multiple = 1;
    for (int i = 0; i < count; i++) multiple = lcm(multiple, values[i].bottom);
    return multiple;
}

static int leader[MOST];

static int leader_of(int v) {
    while (leader[v] != v) v = leader[v] = leader[leader[v]];
    return v;
}

// Merges parallel edges, and splits the request into components. False if some demand has no usable vertex.
static bool split_request(vector<Problem> &problems) {
    Int price_scale = common_denominator(weight, vertices);
    Int size_scale = lcm(common_denominator(capacity, vertices), common_denominator(demand, edges));
    std::map<vector<int>, Int> merged;
    std::iota(leader, leader + vertices, 0);
    for (int e = 0; e < edges; e++) {
        if (demand[e].top == 0) continue;
        vector<int> usable;
        for (int s = first_slot[e]; s < first_slot[e + 1]; s++)
            if (capacity[vertex_of[s]].top > 0 && multiplicity[vertex_of[s]].top > 0) usable.push_back(vertex_of[s]);
        if (usable.empty()) return false;
        std::sort(usable.begin(), usable.end());
        merged[usable] += demand[e].times(size_scale);
        for (int v : usable) leader[leader_of(v)] = leader_of(usable[0]);
    }
    vector<int> problem_of(vertices, -1), site_of(vertices, -1);
    for (const auto &[usable, need] : merged) {
        int &index = problem_of[leader_of(usable[0])];
        if (index < 0) index = problems.size(), problems.emplace_back();
        Problem &p = problems[index];
        Client client{need, {}};
        for (int v : usable) {
            if (site_of[v] < 0) {
                site_of[v] = p.count();
                p.sites.push_back({v, weight[v].times(price_scale), capacity[v].times(size_scale), 0, {}});
            }
            Site &site = p.sites[site_of[v]];
            site.reach += need;
            site.arcs.push_back(p.arcs.size());
            client.arcs.push_back(p.arcs.size());
            p.arcs.push_back({site_of[v], (int)p.clients.size()});
        }
        p.clients.push_back(client);
    }
    return true;
}

// The factor holds for each component, and so for their sum.
static bool solve(Copies &copies) {
    vector<Problem> problems;
    if (!split_request(problems)) return false;
    for (const Problem &problem : problems) {
        Search search(problem);
        if (!search.run()) return false;
        for (int v = 0; v < problem.count(); v++) copies[problem.sites[v].origin] = search.best[v];
    }
    return true;
}

static void print_copies(const Copies &copies) {
    printf("{\"status\":\"cover\",\"copies\":{");
    for (int v = 0, printed = 0; v < vertices; v++) {
        if (copies[v] == 0) continue;
        bool is_small = copies[v] < (1L << 53);
        gmp_printf(is_small ? "%s\"%s\":%Zd" : "%s\"%s\":\"%Zd\"", printed++ ? "," : "", id[v], copies[v].z);
    }
    putchar('}');
}

int main() {
    while (read_request()) {
        Copies copies(vertices);
        if (solve(copies)) print_copies(copies);
        else printf("{\"status\":\"infeasible\"");
        end_answer();
    }
}

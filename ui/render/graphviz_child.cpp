#include "ui/render/graphviz.h"

#include "core/base/text.h"

#include <graphviz/gvc.h>

#include <QLibrary>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <span>

#ifdef __linux__
#include <csignal>
#include <sys/prctl.h>
#endif

namespace reticule {
namespace {

constexpr int carefulUpTo = 700; // nodes; beyond that, dot's careful placement takes seconds

/// What is used of libgvc, and of libcgraph, which it brings along.
struct Graphviz {
    QLibrary library{"gvc", RETICULE_GVC_VERSION};
    bool isLoaded = true;
    decltype(&::gvContext) gvContext = find<decltype(gvContext)>("gvContext");
    decltype(&::gvFreeContext) gvFreeContext = find<decltype(gvFreeContext)>("gvFreeContext");
    decltype(&::gvLayout) gvLayout = find<decltype(gvLayout)>("gvLayout");
    decltype(&::agopen) agopen = find<decltype(agopen)>("agopen");
    decltype(&::agclose) agclose = find<decltype(agclose)>("agclose");
    decltype(&::agnode) agnode = find<decltype(agnode)>("agnode");
    decltype(&::agedge) agedge = find<decltype(agedge)>("agedge");
    decltype(&::agsafeset) agsafeset = find<decltype(agsafeset)>("agsafeset");
    const Agdesc_t* directed = find<const Agdesc_t*>("Agdirected");

    template <class Pointer> Pointer find(const char* name) {
        const QFunctionPointer symbol = library.resolve(name);
        if (symbol == nullptr) isLoaded = false;
        return reinterpret_cast<Pointer>(symbol);
    }

    // Graphviz 2.42 takes its strings as char*.
    void set(void* object, std::string name, std::string value) const {
        std::string fallback;
        agsafeset(object, name.data(), value.data(), fallback.data());
    }
};

} // namespace

int serveLayout() {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); // NOLINT(*-vararg): a layout must not outlive a program that crashed
#endif
    const Graphviz gv;
    if (!gv.isLoaded) return graphvizIsMissing;
    int nodeCount = 0;
    int edgeCount = 0;
    std::cin >> nodeCount >> edgeCount;
    std::string name = "graph";
    const std::unique_ptr<GVC_t, decltype(&gvFreeContext)> context(gv.gvContext(), gv.gvFreeContext);
    const std::unique_ptr<Agraph_t, decltype(&agclose)> owner(gv.agopen(name.data(), *gv.directed, nullptr),
                                                              gv.agclose);
    Agraph_t* graph = owner.get();
    gv.set(graph, "nodesep", "0.16");
    gv.set(graph, "ranksep", "0.25");
    if (nodeCount > carefulUpTo)
        for (const auto& [key, value] :
             {std::pair("nslimit", "2"), {"nslimit1", "2"}, {"mclimit", "0.3"}, {"splines", "polyline"}})
            gv.set(graph, key, value);

    std::vector<Agnode_t*> nodes;
    for (Point size; sizeOf(nodes) < nodeCount && std::cin >> size.x >> size.y;) {
        Agnode_t* node = nodes.emplace_back(gv.agnode(graph, (name = concat('n', nodes.size())).data(), 1));
        gv.set(node, "label", "");
        gv.set(node, "shape", "box");
        gv.set(node, "fixedsize", "true");
        gv.set(node, "width", decimal(size.x / 72, 4));
        gv.set(node, "height", decimal(size.y / 72, 4));
    }
    std::vector<Agedge_t*> edges;
    for (std::size_t from = 0, to = 0;
         sizeOf(edges) < edgeCount && std::cin >> from >> to && std::max(from, to) < nodes.size();) {
        Agedge_t* edge = edges.emplace_back(gv.agedge(graph, nodes[from], nodes[to], nullptr, 1));
        gv.set(edge, "arrowhead", "none");
    }
    if (sizeOf(nodes) != nodeCount || sizeOf(edges) != edgeCount || gv.gvLayout(context.get(), graph, "dot") != 0)
        return 1;

    const auto write = [](pointf p) { std::cout << decimal(p.x, 2) << ' ' << decimal(-p.y, 2) << '\n'; };
    for (Agnode_t* node : nodes) write(ND_coord(node));
    for (Agedge_t* edge : edges) {
        const bezier* curve = ED_spl(edge) != nullptr && ED_spl(edge)->size > 0 ? ED_spl(edge)->list : nullptr;
        const std::span<pointf> points = curve != nullptr ? std::span(curve->list, curve->size) : std::span<pointf>();
        std::cout << points.size() << '\n';
        std::ranges::for_each(points, write);
    }
    // Graphviz cannot free all that it took, and the process has no other work.
    std::_Exit(std::cout.flush() ? 0 : 1);
}

} // namespace reticule

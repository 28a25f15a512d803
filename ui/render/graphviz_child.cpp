#include "ui/render/graphviz.h"

#include "core/base/text.h"

#include <graphviz/gvc.h>

#include <cstdlib>
#include <iostream>

#ifdef __linux__
#include <algorithm>
#include <csignal>
#include <memory>
#include <span>
#include <sys/prctl.h>
#endif

namespace reticule {
namespace {

constexpr int carefulUpTo = 700; // nodes; beyond that, dot's careful placement takes seconds

// Graphviz 2.42 takes its strings as char*.
void set(void* object, std::string name, std::string value) {
    std::string fallback;
    agsafeset(object, name.data(), value.data(), fallback.data());
}

} // namespace

int serveLayout() {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); // NOLINT(*-vararg): a layout must not outlive a program that crashed
#endif
    int nodeCount = 0;
    int edgeCount = 0;
    std::cin >> nodeCount >> edgeCount;
    std::string name = "graph";
    const std::unique_ptr<GVC_t, decltype(&gvFreeContext)> context(gvContext(), gvFreeContext);
    const std::unique_ptr<Agraph_t, decltype(&agclose)> owner(agopen(name.data(), Agdirected, nullptr), agclose);
    Agraph_t* graph = owner.get();
    set(graph, "nodesep", "0.16");
    set(graph, "ranksep", "0.25");
    if (nodeCount > carefulUpTo)
        for (const auto& [key, value] :
             {std::pair("nslimit", "2"), {"nslimit1", "2"}, {"mclimit", "0.3"}, {"splines", "polyline"}})
            set(graph, key, value);

    std::vector<Agnode_t*> nodes;
    for (Point size; sizeOf(nodes) < nodeCount && std::cin >> size.x >> size.y;) {
        Agnode_t* node = nodes.emplace_back(agnode(graph, (name = concat('n', nodes.size())).data(), 1));
        set(node, "label", "");
        set(node, "shape", "box");
        set(node, "fixedsize", "true");
        set(node, "width", decimal(size.x / 72, 4));
        set(node, "height", decimal(size.y / 72, 4));
    }
    std::vector<Agedge_t*> edges;
    for (std::size_t from = 0, to = 0;
         sizeOf(edges) < edgeCount && std::cin >> from >> to && std::max(from, to) < nodes.size();) {
        Agedge_t* edge = edges.emplace_back(agedge(graph, nodes[from], nodes[to], nullptr, 1));
        set(edge, "arrowhead", "none");
    }
    if (sizeOf(nodes) != nodeCount || sizeOf(edges) != edgeCount || gvLayout(context.get(), graph, "dot") != 0)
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

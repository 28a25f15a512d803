// The layout of a row of the dated table, and its best receivers. Private to dated_table.cpp.
#pragma once

#include "core/models/tables/problem.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

namespace reticule::dated {

/// A column for each branch, such that those of a slice are the first `width` and none ever moves.
/// A branch shares its column with its first child. For ((A,B)x,C)r:
///
///     column    0  1  2
///     slice 2   r
///     slice 1   x  C
///     slice 0   A  C  B
struct Columns {
    explicit Columns(const Species& species)
        : of(species.network.size()), born(species.slices->count()), width(born.size()) {
        const Network& tree = species.network;
        for (const SpeciesId x : tree.upwards()) born[species.slices->lowest[x]].push_back(x);
        int next = 1;
        for (int slice = sizeOf(born) - 1; slice >= 0; --slice) {
            width[slice] = next;
            for (const SpeciesId x : born[slice]) {
                if (tree.isLeaf(x)) continue;
                of[tree[x].children[0]] = of[x];
                of[tree[x].children[1]] = next;
                ++next;
            }
        }
        lineage.resize(next);
        for (const SpeciesId x : tree.downwards()) lineage[of[x]].push_back(x);
    }

    std::vector<int> of;                         ///< By branch.
    std::vector<std::vector<SpeciesId>> born;    ///< By slice, the branches whose lowest it is.
    std::vector<int> width;                      ///< By slice.
    std::vector<std::vector<SpeciesId>> lineage; ///< By column, its branches from the oldest down.
};

using Words = std::uint64_t __attribute__((vector_size(16)));

/// As many cells as one instruction can take. A current row is whole blocks, and its unused cells are at the ceiling.
template <class Narrow> struct Blocks {
    static constexpr int bytes = sizeof(Words); // what every processor has
    static constexpr int lanes = bytes / sizeof(Narrow);
    // NOLINTNEXTLINE(modernize-use-using): GCC drops the attributes of a dependent alias
    typedef Narrow Block __attribute__((vector_size(bytes), aligned(sizeof(Narrow)), may_alias));

    static int paddedWidth(int width) { return (width + lanes - 1) / lanes * lanes; }

    template <int distance, int... lane> static Block foldedBy(Block block, std::integer_sequence<int, lane...> all) {
        const Block other = __builtin_shufflevector(block, block, (lane ^ distance)...);
        block = other < block ? other : block;
        if constexpr (distance > 1) return foldedBy<distance / 2>(block, all);
        else return block;
    }
    /// In every lane.
    static Block leastOf(Block block) { return foldedBy<lanes / 2>(block, std::make_integer_sequence<int, lanes>()); }

    static bool isZero(const Block& block) {
        Words words;
        std::memcpy(&words, &block, sizeof words);
        return (words[0] | words[1]) == 0;
    }

    /// Calls `visit(first column, the columns' numbers)` for each block of a row.
    template <class Visit> static void forEach(int width, const Visit& visit) {
        static constexpr auto firstColumns = [] {
            std::array<Narrow, lanes> numbers{};
            std::iota(numbers.begin(), numbers.end(), Narrow{0});
            return numbers;
        }();
        Block columns = *reinterpret_cast<const Block*>(firstColumns.data());
        for (int first = 0; first < width; first += lanes) {
            visit(first, columns);
            columns += Narrow{lanes};
        }
    }

    /// The least of what `offer(values, columns)` leaves of each block.
    template <class Offer> static Block leastOf(const Narrow* row, int width, const Offer& offer) {
        Block least = Block{} + std::numeric_limits<Narrow>::max();
        forEach(width, [&](int first, const Block& columns) {
            Block values = *reinterpret_cast<const Block*>(row + first);
            offer(values, columns);
            least = values < least ? values : least;
        });
        return leastOf(least);
    }

    /// Lowers a row to what `costAt(costs, first column, columns)` gives, and says whether that changed it.
    template <class CostAt> static bool lower(Narrow* row, int width, const CostAt& costAt) {
        Block changed{};
        forEach(width, [&](int first, const Block& columns) {
            Block& cells = *reinterpret_cast<Block*>(row + first);
            Block costs{};
            costAt(costs, first, columns);
            changed |= costs < cells;
            cells = costs < cells ? costs : cells;
        });
        return !isZero(changed);
    }
};

/// The two least costs of a row. A receiver is never the donor itself, so the best may not do.
template <class Narrow> struct Receivers {
    Narrow first = ceiling<Narrow>;
    Narrow second = ceiling<Narrow>;
    int firstColumn = -1;
    int secondColumn = -1;

    Narrow forDonor(int column) const { return column == firstColumn ? second : first; }
    bool operator==(const Receivers&) const = default;

    void consider(Narrow cost, int column) {
        if (cost < first) {
            second = first;
            secondColumn = firstColumn;
            first = cost;
            firstColumn = column;
        } else if (cost < second) {
            second = cost;
            secondColumn = column;
        }
    }

    static Receivers of(const Narrow* row, int width) {
        using Block = typename Blocks<Narrow>::Block;
        const Block none = Block{} + std::numeric_limits<Narrow>::max();
        const auto leastOf = [&](const auto& offer) { return Blocks<Narrow>::leastOf(row, width, offer); };
        const Block first = leastOf([](Block&, const Block&) {});
        const Block firstColumn =
            leastOf([&](Block& values, const Block& columns) { values = values == first ? columns : none; });
        const Block second =
            leastOf([&](Block& values, const Block& columns) { values = columns == firstColumn ? none : values; });
        const Block secondColumn = leastOf([&](Block& values, const Block& columns) {
            values = ((values == second) & (columns != firstColumn)) ? columns : none;
        });
        return {first[0], second[0], static_cast<int>(firstColumn[0]),
                secondColumn[0] < width ? static_cast<int>(secondColumn[0]) : -1};
    }
};

/// The rows that are kept. By a transfer-loss no cell exceeds the least of its row by more than τ + λ, so at usual
/// costs four bits hold a cell.
template <class Narrow> class RowStore {
public:
    struct Row {
        const std::uint8_t* bytes = nullptr;
        std::int32_t half = 0; ///< Of its width. A byte holds a column, and the one that many further on.
        Narrow least = 0;
    };

    RowStore(Cost spread, std::size_t width)
        : packs_(spread <= mask), blockSize_(std::max(16 * width * sizeof(Narrow), leastBlock)) {}

    std::size_t bytesFor(int width) const { return packs_ ? (width + 1) / 2 : width * sizeof(Narrow); }
    bool hasRoomFor(int width) const { return bytesFor(width) <= free_; }
    /// With the next block.
    double bytesAfterGrowing() const { return static_cast<double>(bytes_ + blockSize_); }
    void grow() {
        next_ = blocks_.emplace_back(std::make_unique_for_overwrite<std::uint8_t[]>(blockSize_)).get();
        free_ = blockSize_;
        bytes_ += blockSize_;
        blockSize_ = std::max(blockSize_, std::min(2 * blockSize_, mostBlock));
    }

    Row keep(const Narrow* __restrict cells, int width, Narrow least) {
        std::uint8_t* __restrict bytes = next_;
        next_ += bytesFor(width);
        free_ -= bytesFor(width);
        const int half = (width + 1) / 2;
        if (!packs_) {
            std::memcpy(bytes, cells, bytesFor(width));
            return {bytes, half, least};
        }
        for (int i = 0; i < width - half; ++i)
            bytes[i] = static_cast<std::uint8_t>((cells[i] - least) | ((cells[half + i] - least) << bits));
        if (width % 2 == 1) bytes[half - 1] = static_cast<std::uint8_t>(cells[half - 1] - least);
        return {bytes, half, least};
    }

    Narrow cell(const Row& row, int column) const {
        if (packs_)
            return static_cast<Narrow>(
                row.least + (column < row.half ? row.bytes[column] & mask : row.bytes[column - row.half] >> bits));
        Narrow value = 0;
        std::memcpy(&value, row.bytes + column * sizeof(Narrow), sizeof(Narrow));
        return value;
    }

private:
    static constexpr int bits = 4;
    static constexpr int mask = (1 << bits) - 1;
    static constexpr std::size_t leastBlock = std::size_t{1} << 12U;
    static constexpr std::size_t mostBlock = std::size_t{1} << 22U;

    bool packs_;
    std::size_t blockSize_;
    std::vector<std::unique_ptr<std::uint8_t[]>> blocks_;
    std::uint8_t* next_ = nullptr;
    std::size_t free_ = 0;
    std::size_t bytes_ = 0;
};

} // namespace reticule::dated

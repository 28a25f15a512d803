#include "core/base/digits.h"

#include "core/base/big_count.h"
#include "core/base/text.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <algorithm>

namespace reticule::digits {

bool isIndex(std::string_view text, const std::string& count) {
    if (text.empty() || !std::ranges::all_of(text, isDigit)) return false;
    // A leading zero would be read as octal.
    if (text[0] == '0' && text.size() > 1) return false;
    return text.size() == count.size() ? text < count : text.size() < count.size();
}

std::string plus(const std::string& number, int step) { return (BigCount(number) + step).str(); }

std::string stepped(const std::string& index, int step, const std::string& count) {
    const BigCount size(count);
    return ((BigCount(index) + size + step) % size).str();
}

std::string randomIndex(const std::string& count, std::uint64_t seed) {
    boost::random::mt19937_64 random(seed);
    return boost::random::uniform_int_distribution<BigCount>(0, BigCount(count) - 1)(random).str();
}

} // namespace reticule::digits

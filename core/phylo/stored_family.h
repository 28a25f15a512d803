#pragma once

#include "core/phylo/gene_tree.h"

#include <functional>
#include <memory>
#include <utility>

namespace reticule {

/// A family, the way to make it whenever it is asked for, or neither. Thousands take far less memory unmade.
class StoredFamily {
public:
    using Pointer = std::shared_ptr<const Family>;
    using Maker = std::function<Family()>;

    StoredFamily() = default;
    StoredFamily(Pointer family) : family_(std::move(family)) {}
    explicit StoredFamily(Maker make) : make_(std::make_shared<const Maker>(std::move(make))) {}

    /// One that is made here lasts only as long as the pointer.
    Pointer get() const { return make_ ? std::make_shared<const Family>((*make_)()) : family_; }
    operator Pointer() const { return get(); }
    Pointer operator->() const { return get(); }
    explicit operator bool() const { return family_ || make_; }
    bool operator==(const StoredFamily&) const = default;

private:
    Pointer family_;
    std::shared_ptr<const Maker> make_;
};

} // namespace reticule

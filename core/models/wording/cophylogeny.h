#pragma once

#include "core/models/account.h"
#include "core/phylo/gene_tree.h"

namespace reticule {

/// For a tree of parasites, the account in that field's words, and with what was done about those of several hosts.
Account inItsVocabulary(Account account, const Family& family);

} // namespace reticule

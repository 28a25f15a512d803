#include "ui/study/study_file.h"
#include "core/base/text.h"
#include "ui/render/print.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <optional>

namespace reticule {
namespace {

constexpr std::array rootIds{"default", "keep", "best"};

/// A value that JSON holds but a study may not.
struct BadValue : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The one list of a study's fields, for reading and for writing. `io(key, field)` does either.
template <class Io, class State> void describeStudy(Io& io, State& state) {
    io("/name", state.name);
    io("/notes", state.notes);
    auto& inputs = state.inputs;
    io("/inputs/species", inputs.species);
    io("/inputs/genes", inputs.genes);
    io.oneOrMore("/inputs/map", inputs.maps);
    io("/inputs/reconciliations", inputs.reconciliations);
    io("/inputs/species_index", inputs.speciesIndex);
    io("/inputs/outgroup", inputs.speciesOptions.outgroup);
    io("/inputs/resolve_species", inputs.speciesOptions.resolvePolytomies);
    io("/inputs/dates_are_ranks", inputs.speciesOptions.datesAreRanks);
    io("/inputs/principal", inputs.speciesOptions.principal);
    io.named("/inputs/name_rule", inputs.matching.rule, nameRuleIds);
    io("/inputs/pattern", inputs.matching.pattern);
    io("/inputs/assigned", inputs.matching.assigned);
    io("/inputs/prune_unknown", inputs.matching.pruneUnknown);
    io("/inputs/replicates", inputs.replicates);
    io("/inputs/burn_in", inputs.burnIn);
    io("/inputs/prune_species", inputs.pruneSpecies);
    io("/inputs/cophylogeny", inputs.cophylogeny);
    io("/inputs/as_in_format_1", inputs.asInFormat1);
    auto& settings = state.settings;
    io("/settings/model", settings.model);
    io("/settings/costs", settings.costs);
    io.named("/settings/root", settings.root, rootIds);
    io("/settings/gene_outgroup", settings.geneOutgroup);
    io("/settings/collapse", settings.collapse);
    io.named("/settings/method", settings.method, methodIds);
    io("/settings/rates", settings.rates);
    io.named("/settings/origin", settings.origin, originIds);
    io("/family", state.family);
    io("/pins", state.pins);
    io("/family_pins", state.familyPins);
    io("/switching", state.switching);
    io("/switching_index", state.switchingIndex);
    io("/roots", state.roots);
    io("/history/index", state.history.index);
    io("/history/through", state.history.through);
    io("/conditions", state.conditions);
    io("/highway_candidates", state.candidates);
    io("/views/whole_graph", state.views.wholeGraph);
    io("/views/least_probability", state.views.leastProbability);
    io("/views/shuffles", state.views.shuffles);
    io("/views/shuffle_seed", state.views.shuffleSeed);
    io("/views/highway_steps", state.views.highwaySteps);
    auto& figure = state.figure;
    io("/figure/title", figure.title);
    io("/figure/font", figure.fontFamily);
    io("/figure/gene_size", figure.geneSize);
    io("/figure/species_size", figure.speciesSize);
    io("/figure/colour_subfamilies", figure.colourSubfamilies);
    io("/figure/greyscale", figure.greyscale);
    io("/figure/root_at_top", figure.rootAtTop);
    io("/figure/as_tree", figure.asTree);
    io("/figure/hide_empty", figure.hideEmpty);
    io("/figure/gene_names", figure.geneNames);
    io("/figure/inner_labels", figure.innerLabels);
    io("/figure/supports", figure.supports);
    io("/figure/time_to_scale", figure.timeToScale);
    io("/figure/rotated", figure.rotated);
    io("/figure/folded", figure.folded);
    io("/figure/display_names", figure.displayNames);
    io("/figure/repeated_names", figure.repeatedNames);
    io("/figure/linear_time", figure.linearTime);
    io("/figure/time_unit", figure.timeUnit);
    io.named("/figure/form", figure.form, formIds);
    io("/figure/line_weight", figure.lineWeight);
    io("/figure/legend", figure.legend);
    io("/figure/caption", figure.caption);
    io("/figure/branch_colours", figure.branchColours);
    io("/figure/clade_colours", figure.cladeColours);
    io("/family_figures", state.familyFigures);
    io("/practice", state.practice);
}

struct Writer {
    Json root{{"reticule_study", studyFormat}, {"written_by", "Reticule " RETICULE_VERSION}};

    template <class T> static Json put(const T& value) { return value; }
    template <class T> static Json put(const std::optional<T>& value) { return value ? put(*value) : Json(); }
    template <class T> static Json put(const std::vector<T>& values) {
        Json array = Json::array();
        for (const T& value : values) array.push_back(put(value));
        return array;
    }
    // The folder is left out, so that a study says nothing of the machine that it was saved on.
    static Json put(const SourceFile& file) {
        if (!file) return {};
        Json json{{"name", baseNameOf(file.name)}, {"text", *file.text}};
        if (file.inFolder) json["in_folder"] = true;
        return json;
    }
    static Json put(const Model* model) { return model != nullptr ? Json(model->id) : Json(); }
    static Json put(const Costs& costs) {
        Json json;
        for (const Parameter& parameter : parameters)
            json[std::string(nameOf(parameter.event))] = formatCost(costs.*parameter.cost);
        return json;
    }
    static Json put(const Rates& rates) {
        Json json;
        for (const Parameter& parameter : parameters)
            json[std::string(nameOf(parameter.event))] = rates.*parameter.rate;
        return json;
    }
    static Json put(const EventKey& key) {
        return {{"genes", std::to_string(key.genes)},
                {"kind", nameOf(key.move)},
                {"at", key.at},
                {"other", key.other},
                {"sent", std::to_string(key.sent)}};
    }
    static Json put(const Condition& condition) {
        return {{"event", put(condition.event)}, {"required", condition.required}};
    }
    // Signatures are strings, since many readers of JSON round large numbers.
    template <class T> static Json put(const std::map<Signature, T>& values) {
        Json json = Json::object();
        for (const auto& [genes, value] : values) json[std::to_string(genes)] = value;
        return json;
    }
    static Json put(const std::map<EventKey, std::string>& notes) {
        Json array = Json::array();
        for (const auto& [event, words] : notes) array.push_back({{"event", put(event)}, {"text", words}});
        return array;
    }
    static Json put(const std::map<int, FamilyPins>& families) {
        Json array = Json::array();
        for (const auto& [family, pins] : families)
            for (const auto& [hybrid, pin] : pins)
                array.push_back({{"family", family},
                                 {"reticulation", hybrid},
                                 {"parent", pin.parent},
                                 {"flipped_from", pin.flippedFrom}});
        return array;
    }
    static Json put(const std::map<int, std::map<Signature, std::string>>& practice) {
        Json array = Json::array();
        for (const auto& [family, places] : practice) array.push_back({{"family", family}, {"places", put(places)}});
        return array;
    }
    static Json put(const std::map<int, FamilyFigure>& figures) {
        Json array = Json::array();
        for (const auto& [family, figure] : figures)
            array.push_back({{"family", family},
                             {"subfamily", figure.subfamily},
                             {"part", std::to_string(figure.part)},
                             {"subfamily_names", put(figure.subfamilyNames)},
                             {"lineage_colours", put(figure.lineageColours)},
                             {"notes", put(figure.notes)}});
        return array;
    }

    template <class T> void operator()(const char* key, const T& value) { root[Json::json_pointer(key)] = put(value); }
    void oneOrMore(const char* key, const std::vector<SourceFile>& files) {
        if (files.size() > 1) (*this)(key, files);
        else (*this)(key, files.empty() ? SourceFile() : files[0]);
    }
    template <class Enum, class Names> void named(const char* key, Enum value, const Names& names) {
        (*this)(key, std::string(names[static_cast<std::size_t>(value)]));
    }
};

struct Reader {
    const Json& root;
    std::string key{};

    template <class T> static void get(const Json& json, T& value) { json.get_to(value); }
    template <class T> static void get(const Json& json, std::optional<T>& value) { get(json, value.emplace()); }
    template <class T> static void get(const Json& json, std::vector<T>& values) {
        for (const Json& each : json.get_ref<const Json::array_t&>()) get(each, values.emplace_back());
    }
    static void get(const Json& json, int& value) {
        if (!json.is_number_integer() || std::abs(json.get<double>()) > 1e9)
            throw BadValue("a whole number is expected");
        json.get_to(value);
    }
    static void get(const Json& json, std::map<int, std::vector<GeneId>>& roots) {
        for (const Json& entry : json.get_ref<const Json::array_t&>()) {
            int number = 0;
            get(entry.at(0), number);
            for (std::vector<GeneId>& side = roots[number]; const Json& gene : entry.at(1))
                side.push_back(idOf<GeneId>(gene));
        }
    }
    template <class Id> static Id idOf(const Json& json) {
        int number = 0;
        get(json, number);
        return Id{number};
    }
    static void get(const Json& json, SourceFile& file) {
        file = decode(json.at("name").get<std::string>(), json.at("text").get_ref<const std::string&>());
        file.inFolder = json.value("in_folder", false);
    }
    static void get(const Json& json, const Model*& model) {
        model = findModel(json.get<std::string>());
        if (model == nullptr) throw BadValue("there is no such model");
    }
    static void get(const Json& json, Costs& costs) {
        for (const Parameter& parameter : parameters) {
            const auto parsed = parseCost(json.at(std::string(nameOf(parameter.event))).get<std::string>());
            if (!parsed) throw BadValue("a cost must be a positive decimal");
            costs.*parameter.cost = *parsed;
        }
    }
    static void get(const Json& json, Rates& rates) {
        for (const Parameter& parameter : parameters) {
            const double rate = json.at(std::string(nameOf(parameter.event))).get<double>();
            if (rate < 0 || rate > maxRate) throw BadValue("a rate is out of range");
            rates.*parameter.rate = rate;
        }
    }
    static void get(const Json& json, EventKey& event) {
        event = {std::stoull(json.at("genes").get<std::string>()), Move::Leaf, idOf<SpeciesId>(json.at("at")),
                 idOf<SpeciesId>(json.at("other")), std::stoull(json.at("sent").get<std::string>())};
        for (; nameOf(event.move) != json.at("kind").get<std::string>();
             event.move = static_cast<Move>(static_cast<int>(event.move) + 1))
            if (event.move == Move::Pass) throw BadValue("there is no such kind of event");
    }
    static void get(const Json& json, Condition& condition) {
        get(json.at("event"), condition.event);
        json.at("required").get_to(condition.required);
    }
    static void get(const Json& json, std::map<int, FamilyPins>& families) {
        for (const Json& entry : json.get_ref<const Json::array_t&>()) {
            int family = 0;
            get(entry.at("family"), family);
            Pin& pin = families[family][entry.at("reticulation").get<std::string>()];
            get(entry.at("parent"), pin.parent);
            get(entry.at("flipped_from"), pin.flippedFrom);
        }
    }
    static void get(const Json& json, std::map<int, std::map<Signature, std::string>>& practice) {
        for (const Json& entry : json.get_ref<const Json::array_t&>()) {
            int family = 0;
            get(entry.at("family"), family);
            for (const auto& [genes, branch] : entry.at("places").items())
                get(branch, practice[family][std::stoull(genes)]);
        }
    }
    static int inkOf(const Json& json) {
        int ink = 0;
        get(json, ink);
        if (ink < 0 || ink >= familyInks) throw BadValue("there is no such colour");
        return ink;
    }
    static void get(const Json& json, FamilyFigure& figure) {
        get(json.at("subfamily"), figure.subfamily);
        if (figure.subfamily < 0) throw BadValue("there is no such subfamily");
        figure.part = std::stoull(json.at("part").get<std::string>());
        for (const auto& [genes, name] : json.at("subfamily_names").items())
            get(name, figure.subfamilyNames[std::stoull(genes)]);
        for (const auto& [genes, ink] : json.at("lineage_colours").items())
            figure.lineageColours[std::stoull(genes)] = inkOf(ink);
        for (const Json& note : json.at("notes").get_ref<const Json::array_t&>()) {
            EventKey event;
            get(note.at("event"), event);
            get(note.at("text"), figure.notes[event]);
        }
    }
    static void get(const Json& json, std::map<int, FamilyFigure>& figures) {
        for (const Json& entry : json.get_ref<const Json::array_t&>()) {
            int family = 0;
            get(entry.at("family"), family);
            get(entry, figures[family]);
        }
    }

    template <class T> void operator()(const char* path, T& value) {
        key = path;
        if (const Json::json_pointer pointer(path); root.contains(pointer) && !root[pointer].is_null())
            get(root[pointer], value);
    }
    void oneOrMore(const char* path, std::vector<SourceFile>& files) {
        if (root.value(Json::json_pointer(path), Json()).is_object()) (*this)(path, files.emplace_back());
        else (*this)(path, files);
    }
    template <class Enum, class Names> void named(const char* path, Enum& value, const Names& names) {
        std::string name = names[static_cast<std::size_t>(value)];
        (*this)(path, name);
        const auto found = std::ranges::find(names, name);
        if (found == names.end()) throw BadValue("that is none of its choices");
        value = static_cast<Enum>(found - names.begin());
    }
};

} // namespace

bool isStudy(const SourceFile& file) {
    return formatOf(file) == Format::Study && file.text->find("\"reticule_study\"") != std::string::npos;
}

std::string writeStudy(const StudyState& state) {
    Writer writer;
    describeStudy(writer, state);
    return jsonText(writer.root) + '\n';
}

StudyState readStudy(const SourceFile& file) {
    Json root;
    try {
        root = Json::parse(*file.text);
    } catch (const Json::parse_error& error) {
        throw Refusal(
            file.positionOf(error.byte),
            "The study is damaged here, or was cut short. Open an earlier copy, or the files that it was made from.");
    } catch (const Json::exception&) {
        throw Refusal({file.name}, "The study holds a number that is out of range. Open an earlier copy.");
    }
    if (!root.is_object() || !root["reticule_study"].is_number_unsigned())
        throw Refusal({file.name}, "This JSON is not a Reticule study. Open a .reticule file, or tree files.");
    if (root["reticule_study"] > studyFormat)
        throw Refusal({file.name}, concat("This study is in format ", root["reticule_study"].dump(),
                                          ", from a newer Reticule. This one reads up to format ", studyFormat,
                                          ". Update Reticule to open it."));
    StudyState state;
    Reader reader{root};
    try {
        describeStudy(reader, state);
    } catch (const std::exception& error) {
        throw Refusal({file.name}, concat("The study is damaged at ", reader.key, ": ", shortened(error.what(), 150),
                                          ". Open an earlier copy, or the files that it was made from."));
    }
    if (root["reticule_study"] == 1) state.inputs.asInFormat1 = true;
    state.views.leastProbability = std::clamp(state.views.leastProbability, 0.01, 1.0);
    state.views.shuffles = std::clamp(state.views.shuffles, 10, 1'000'000);
    for (double* size : {&state.figure.geneSize, &state.figure.speciesSize})
        *size = std::clamp(*size, leastTextSize, mostTextSize);
    state.figure.lineWeight = std::clamp(state.figure.lineWeight, leastLineWeight, mostLineWeight);
    for (auto* colours : {&state.figure.branchColours, &state.figure.cladeColours})
        for (auto& [name, ink] : *colours) ink = std::clamp(ink, 0, familyInks - 1);
    return state;
}

} // namespace reticule

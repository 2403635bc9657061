#include <array>

#include "checker/report/html/data/data.hpp"

namespace railcheck::report {
namespace {

Json page_port(const station::Port& port) { return json_numbers(std::array{port.element, port.side}); }

Json page_position(const station::Position& position) {
  Json json = Json::object();
  json.set("name", position.name);
  json.set("ways", Json::array_of(position.ways, [](const station::Way& way) {
             return json_numbers(std::array{way.one, way.other});
           }));
  return json;
}

Json page_element(const station::Element& element) {
  constexpr std::array kinds{"plain", "point", "crossing", "slip", "buffer", "boundary"};
  Json json = Json::object();
  json.set("name", element.name).set("kind", kinds.at(static_cast<std::size_t>(element.kind)));
  json.set("section", json_or_null(element.section)).set("joins", Json::array_of(element.joins, page_port));
  json.set("positions", Json::array_of(element.positions, page_position));
  return json;
}

Json page_snapshot(const station::Snapshot& snapshot) {
  constexpr std::array route_states{"reserved", "cleared", "locked"};
  Json proceed = Json::array();
  for (std::size_t signal = 0; signal < snapshot.proceed.size(); ++signal) {
    if (snapshot.proceed[signal]) proceed.push(signal);
  }
  Json json = Json::object();
  json.set("positions", json_numbers(snapshot.positions)).set("proceed", std::move(proceed));
  json.set("trains", Json::array_of(snapshot.trains, [](const station::TrainSnapshot& train) {
             Json item = Json::object();
             item.set("number", train.number).set("section", json_or_null(train.section));
             item.set("front", page_port(train.front)).set("route", json_or_null(train.route));
             return item;
           }));
  json.set("routes", Json::array_of(snapshot.routes, [&](const station::RouteSnapshot& route) {
             Json item = Json::object();
             item.set("route", route.route).set("state", route_states.at(static_cast<std::size_t>(route.state)));
             item.set("sections", json_numbers(route.sections)).set("points", json_numbers(route.points));
             return item;
           }));
  return json;
}

}  // namespace

Json page_station(const CheckedStation& checked) {
  const station::Layout& layout = checked.layout;
  const auto name_json = [](const auto& named) { return Json(named.name); };
  Json json = Json::object();
  json.set("sections", Json::array_of(layout.sections, name_json))
      .set("routes", Json::array_of(layout.routes, name_json));
  json.set("elements", Json::array_of(layout.elements, page_element));
  json.set("signals", Json::array_of(layout.signals, [](const station::Signal& signal) {
             Json item = Json::object();
             item.set("name", signal.name).set("at", page_port(signal.at));
             return item;
           }));
  json.set("assumptions", checked.findings.assumptions);
  return json;
}

Json page_story(const station::Story& story) {
  Json snapshots = Json::array();
  snapshots.push(page_snapshot(story.initial));
  for (const station::Scene& scene : story.scenes) snapshots.push(page_snapshot(scene.after));
  Json json = Json::object();
  json.set("snapshots", std::move(snapshots));
  json.set("section", json_or_null(story.section)).set("point", json_or_null(story.point));
  return json;
}

}  // namespace railcheck::report

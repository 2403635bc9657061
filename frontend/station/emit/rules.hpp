#pragma once

#include <string_view>

namespace railcheck::station {

/// The part of an emitted model that is the same for every station. Tests hold it to the states of `translate`.
inline constexpr std::string_view mcrl2_rules = R"(
% ---- The interlocking and the trains: the same for every station ----

sort Setting = struct setting(point: Point, position: Position);
     % A point on a path: the positions that lead along the path, and those that lead elsewhere.
     % In any other position the train runs through it.
     Passage = struct passage(over: Point, along: List(Position), astray: List(Position));
     Leg = struct leg(section: Section, passages: List(Passage));
     Item = struct in_use | entry_signal(Signal) | at_stop(Signal)
                 | track(Section) | overlap_track(Section) | set_to(Point, Position);
     % Taken when the route is reserved, and held up to and including the leg `until`, counted from 0.
     Lock = struct lock(item: Item, until: Int);
     % Once its train has passed the signal a route is idle, and the train's place tells what it still holds.
     Phase = struct idle | reserved | cleared;
     Place = struct away | waiting(Signal) | running(route: Route, step: Nat)?is_running;
     Case = struct case(routes: List(Route), keyed: List(Point));
     Phases = Route -> Phase;
     Lies = Point -> Position;
     Places = Train -> Place;

map  never: Int;
     follows: Route # Route -> Bool;
     needs: Route # Route # Section -> Bool;
     clashes: Route # Route # Item -> Bool;
     opposes: List(Setting) # Point # Position -> Bool;
     excludes: List(Lock) # Route # Route -> Int;
     keeps: List(Lock) # Section -> Int;
     pins: List(Lock) # Point # Position -> Int;
     holds: Route # Int # Phases # Places -> Bool;
var  r, x: Route; s: Section; g: Signal; p, p2: Point; q, q2: Position; n: Int; i: Item;
     settings2: List(Setting); ls: List(Lock); phase: Phases; place: Places;
eqn  never = -2;
     % Route r starts where x ends. It may then use the overlap of x.
     follows(r, x) = entry(r) in exit(x);
     needs(r, x, s) = s in sections(r) || (s in overlap(r) && !follows(x, r));
     % Route r cannot be reserved while x holds this item.
     clashes(r, x, in_use) = r == x || x in conflicts(r);
     clashes(r, x, entry_signal(g)) = g in flank_signals(r);
     clashes(r, x, at_stop(g)) = g == entry(r);
     clashes(r, x, track(s)) = needs(r, x, s);
     clashes(r, x, overlap_track(s)) = needs(r, x, s) && !follows(r, x);
     clashes(r, x, set_to(p, q)) = opposes(settings(r), p, q);
     opposes([], p, q) = false;
     opposes(setting(p2, q2) |> settings2, p, q) = (p2 == p && q2 != q) || opposes(settings2, p, q);
     % Up to which leg the locks of x keep r from being reserved, a section locked, or a point from moving to q.
     excludes([], x, r) = never;
     excludes(lock(i, n) |> ls, x, r) = max(if(clashes(r, x, i), n, never), excludes(ls, x, r));
     keeps([], s) = never;
     keeps(lock(i, n) |> ls, s) = if(i == track(s), n, keeps(ls, s));
     pins([], p, q) = never;
     pins(lock(i, n) |> ls, p, q) = if(exists other: Position . other != q && i == set_to(p, other), n, pins(ls, p, q));
     holds(x, n, phase, place) = n != never &&
       (phase(x) != idle || exists t: Train . is_running(place(t)) && route(place(t)) == x && step(place(t)) <= n);

map  occupies: Place -> List(Section);
     faces: Place -> List(Signal);
     has_point: List(Passage) # Point -> Bool;
     comes_to: List(Leg) # Nat # Point -> Bool;
     stands_on, depends_on: Place # Point -> Bool;
     all_clear: List(Section) # Places -> Bool;
     to_move: List(Setting) # Lies -> List(Setting);
     wrong: List(Passage) # Lies -> List(Passage);
var  r: Route; s: Section; g: Signal; p: Point; k: Nat; l: Leg; legs: List(Leg); w: Passage; ws: List(Passage);
     e: Setting; es: List(Setting); ss: List(Section); here: Place; lie: Lies; place: Places;
eqn  occupies(away) = [];
     occupies(waiting(g)) = berth(g);
     occupies(running(r, k)) = [section(path(r) . k)];
     faces(away) = [];
     faces(waiting(g)) = [g];
     faces(running(r, k)) = if(k + 1 == #path(r), exit(r), []);
     has_point([], p) = false;
     has_point(w |> ws, p) = over(w) == p || has_point(ws, p);
     comes_to([], k, p) = false;
     comes_to(l |> legs, k, p) = (k == 0 && has_point(passages(l), p)) || comes_to(legs, max(0, k - 1), p);
     stands_on(here, p) = is_running(here) && has_point(passages(path(route(here)) . step(here)), p);
     % The point is under the train, or ahead of it on its route.
     depends_on(here, p) = is_running(here) && comes_to(path(route(here)), step(here), p);
     all_clear(ss, place) = forall t: Train . occupies(place(t)) == [] || !(head(occupies(place(t))) in ss);
     % Each list from its first member that does not lie as it should.
     to_move([], lie) = [];
     to_move(e |> es, lie) = if(lie(point(e)) == position(e), to_move(es, lie), e |> es);
     wrong([], lie) = [];
     wrong(w |> ws, lie) = if(lie(over(w)) in along(w), wrong(ws, lie), w |> ws);

map  may_start: List(Route) # Signal # Phases # Places -> Bool;
     may_reserve: List(Route) # Route # Phases # Places -> Bool;
     may_move: List(Route) # Point # Position # Phases # Places -> Bool;
     has_entry: List(Route) # Signal -> Bool;
var  r, x: Route; xs: List(Route); g: Signal; p: Point; q: Position; phase: Phases; place: Places;
eqn  may_start([], g, phase, place) = all_clear(berth(g), place);
     may_start(x |> xs, g, phase, place) = berth(g) == [] ||
       (!holds(x, keeps(locks(x), head(berth(g))), phase, place) && may_start(xs, g, phase, place));
     may_reserve([], r, phase, place) = !impossible(r) && all_clear(must_be_clear(r), place);
     may_reserve(x |> xs, r, phase, place) =
       !holds(x, excludes(locks(x), x, r), phase, place) && may_reserve(xs, r, phase, place);
     may_move([], p, q, phase, place) = forall t: Train . !stands_on(place(t), p);
     may_move(x |> xs, p, q, phase, place) =
       !holds(x, pins(locks(x), p, q), phase, place) && may_move(xs, p, q, phase, place);
     has_entry([], g) = false;
     has_entry(x |> xs, g) = entry(x) == g || has_entry(xs, g);

act  consider: List(Route);
     start: Train # Signal;
     reserve, clear: Route;
     move: Point # Position;
     enter: Train # Section;
     leave: Train # Route;
     wait;
     % The hazards. Each ends the run.
     collision: Section;
     point_moved, run_through: Point;
     off_route: Route;

proc Station(c: Case, phase: Phases, lie: Lies, place: Places) =
       % Trains are alike, so the first that is free starts.
       sum t: Train . (place(t) == away && forall u: Train . (u < t => place(u) != away)) ->
         (sum g: Signal . (has_entry(routes(c), g) && may_start(routes(c), g, phase, place)) ->
           start(t, g) . Station(place = place[t -> waiting(g)]))
     + sum r: Route . (r in routes(c)) -> (
           (phase(r) == idle && may_reserve(routes(c), r, phase, place)) ->
             reserve(r) . Station(phase = phase[r -> reserved])
         + (phase(r) == reserved && to_move(settings(r), lie) != []) ->
             Move(point(head(to_move(settings(r), lie))), position(head(to_move(settings(r), lie))), c, phase, lie, place)
         + (phase(r) == reserved && to_move(settings(r), lie) == [] && all_clear(must_be_clear(r), place)) ->
             clear(r) . Station(phase = phase[r -> cleared])
         + sum t: Train . (phase(r) == cleared && entry(r) in faces(place(t))) ->
             ((path(r) == []) -> off_route(r) . delta <> Enter(t, r, 0, c, phase[r -> idle], lie, place)))
     + sum t: Train . is_running(place(t)) -> (
         (step(place(t)) + 1 < #path(route(place(t))))
           -> Enter(t, route(place(t)), step(place(t)) + 1, c, phase, lie, place)
           <> leave(t, route(place(t))) . Station(place = place[t -> away]))
       % The signaller moves a single point.
     + sum p: Point . (p in keyed(c)) ->
         (sum q: Position . (q in positions(p) && q != lie(p) && may_move(routes(c), p, q, phase, place)) ->
           Move(p, q, c, phase, lie, place))
       % Trains that wait for each other are no hazard.
     + wait . Station();

     Move(p: Point, q: Position, c: Case, phase: Phases, lie: Lies, place: Places) =
       (exists t: Train . depends_on(place(t), p))
         -> point_moved(p) . delta
         <> move(p, q) . Station(c, phase, lie[p -> q], place);

     % Train t enters leg k of route r.
     Enter(t: Train, r: Route, k: Nat, c: Case, phase: Phases, lie: Lies, place: Places) =
       Run(t, r, k, section(path(r) . k), wrong(passages(path(r) . k), lie), c, phase, lie, place);

     Run(t: Train, r: Route, k: Nat, s: Section, bad: List(Passage), c: Case, phase: Phases, lie: Lies, place: Places) =
       !all_clear([s], place[t -> away]) -> collision(s) . delta
     + (bad != [] && lie(over(head(bad))) in astray(head(bad))) -> off_route(r) . delta
     + (bad != [] && !(lie(over(head(bad))) in astray(head(bad)))) -> run_through(over(head(bad))) . delta
     + (bad == [] && all_clear([s], place[t -> away])) ->
         enter(t, s) . Station(c, phase, lie, place[t -> running(r, k)]);

init sum i: Nat . (i < #cases) -> consider(routes(cases . i)) .
       Station(cases . i, lambda r: Route . idle, lambda p: Point . head(positions(p)), lambda t: Train . away);
)";

}  // namespace railcheck::station

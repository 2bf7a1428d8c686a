CREATE TABLE public.jitney_events (
    number bigint NOT NULL,
    record text NOT NULL
);
CREATE TABLE public.jitney_history (
    kind text NOT NULL,
    vehicle text NOT NULL,
    since bigint NOT NULL,
    until bigint NOT NULL,
    record text NOT NULL
);
CREATE TABLE public.jitney_incidents (
    id text NOT NULL,
    record text NOT NULL
);
CREATE TABLE public.jitney_journal (
    number bigint NOT NULL,
    record text NOT NULL
);
CREATE TABLE public.jitney_requests (
    id text NOT NULL,
    record text NOT NULL,
    status text,
    vehicle text,
    due bigint,
    number bigint
);
CREATE TABLE public.jitney_schema (
    version bigint NOT NULL
);
CREATE TABLE public.jitney_settings (
    id text NOT NULL,
    record text NOT NULL
);
CREATE TABLE public.jitney_vehicles (
    id text NOT NULL,
    record text NOT NULL
);
INSERT INTO public.jitney_events VALUES (1, '{"type":"replanned","time":25200.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (2, '{"type":"replanned","time":25200.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (3, '{"type":"replanned","time":25200.0,"vehicle":"gone"}');
INSERT INTO public.jitney_events VALUES (4, '{"type":"accepted","time":28800.0,"vehicle":"van","request":"served","origin":"n1","destination":"n4"}');
INSERT INTO public.jitney_events VALUES (5, '{"type":"accepted","time":28800.0,"vehicle":"gone","request":"large","origin":"n5","destination":"n2"}');
INSERT INTO public.jitney_events VALUES (6, '{"type":"pickup","time":28800.0,"vehicle":"gone","request":"large","node":"n5"}');
INSERT INTO public.jitney_events VALUES (7, '{"type":"pickup","time":28860.0,"vehicle":"van","request":"served","node":"n1"}');
INSERT INTO public.jitney_events VALUES (8, '{"type":"replanned","time":28950.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (9, '{"type":"dropoff","time":29050.041666666668,"vehicle":"gone","request":"large","node":"n2"}');
INSERT INTO public.jitney_events VALUES (10, '{"type":"dropoff","time":29070.0,"vehicle":"van","request":"served","node":"n4"}');
INSERT INTO public.jitney_events VALUES (11, '{"type":"replanned","time":29500.0,"vehicle":"gone"}');
INSERT INTO public.jitney_events VALUES (12, '{"type":"replanned","time":30000.0,"vehicle":"gone"}');
INSERT INTO public.jitney_events VALUES (13, '{"type":"left","time":30000.0,"vehicle":"gone"}');
INSERT INTO public.jitney_events VALUES (14, '{"type":"break-started","time":30600.0,"vehicle":"van","start":30600.0,"end":31200.0}');
INSERT INTO public.jitney_events VALUES (15, '{"type":"accepted","time":36000.0,"vehicle":"van","request":"on-board","origin":"n3","destination":"n0"}');
INSERT INTO public.jitney_history VALUES ('track', 'van', 25200000, 28800000, '{"track":{"from":"n0","to":"n0","path":"","times":[3600000]}}');
INSERT INTO public.jitney_history VALUES ('track', 'van', 28860000, 28890000, '{"track":{"from":"n1","to":"n1","path":"","times":[30000]}}');
INSERT INTO public.jitney_history VALUES ('track', 'gone', 25200000, 28830000, '{"track":{"from":"n5","to":"n5","path":"","times":[3630000]}}');
INSERT INTO public.jitney_history VALUES ('track', 'gone', 28930042, 29500000, '{"track":{"from":"n4","to":"n2","path":"00","times":[0,60000,0,60000,449958]}}');
INSERT INTO public.jitney_history VALUES ('track', 'van', 28950000, 29010000, '{"track":{"from":"n2","to":"n3","path":"1","times":[0,60000,0],"evidence":"confirmed"}}');
INSERT INTO public.jitney_history VALUES ('duty', 'gone', 30000000, 30000000, '{"removal":{"capacity":[8],"shifts":[]}}');
INSERT INTO public.jitney_history VALUES ('track', 'gone', 29500000, 30000000, '{"track":{"from":"n1","to":"n1","path":"","times":[500000],"evidence":"corrected"}}');
INSERT INTO public.jitney_history VALUES ('duty', 'van', 30600000, 31200000, '"break"');
INSERT INTO public.jitney_journal VALUES (11, '{"rows":{"settings":{"progress":{"time":36120.0,"accepted":3,"rejected":0,"vehicles":2,"incidents":0,"events":16}},"vehicles":{"van":{"number":0,"placed_at":"n0","capacity":[4],"shift_start":0.0,"shift_end":null,"depot":"n0","node":"n2","ready":36150.0,"set_off":36090.0,"stops":[["on-board","dropoff"]],"unconfirmed":[["on-board","pickup",36060.0]],"heading":null,"leaving":false,"odometer":[6678.0,2226.0,0.0],"shifts":[{"start":25200.0,"end":57600.0,"days":[true,true,true,true,true,true,true],"break":{"earliest":30600.0,"latest":30600.0,"duration":600.0}}],"rests":[[1,{"shift-end":{"end":57600.0,"next_start":null}}]],"break_until":31200.0,"reached":36150.0,"last_left":["n3",36060.0,36090.0],"path":"00"}},"requests":{"on-board":{"number":2,"body":{"destination":"n0","id":"on-board","origin":"n3","time":36000.0},"time":36000.0,"origin":"n3","destination":"n0","decision":{"accepted":{"vehicle":"van","pickup_time":36060.0,"dropoff_time":36270.0}},"status":"on-board","vehicle":"van","picked_up":36060.0,"dropped_off":null,"booking":{"load":[1],"earliest":36000.0,"latest_pickup":36600.0,"deadline":36870.0,"max_ride_time":null,"direct":180.0,"told_pickup":36060.0}}}},"events":[[16,{"type":"pickup","time":36060.0,"vehicle":"van","request":"on-board","node":"n3"}]],"history":[{"kind":"track","vehicle":"van","since":29070000,"until":36000000,"record":{"track":{"from":"n4","to":"n4","path":"","times":[6930000]}}},{"kind":"track","vehicle":"van","since":36060000,"until":36090000,"record":{"track":{"from":"n3","to":"n3","path":"","times":[30000]}}}]}');
INSERT INTO public.jitney_requests VALUES ('large', '{"number":1,"body":{"destination":"n2","id":"large","origin":"n5","passengers":6,"time":28800.0},"time":28800.0,"origin":"n5","destination":"n2","decision":{"accepted":{"vehicle":"gone","pickup_time":28800.0,"dropoff_time":29050.041666666668}},"status":"served","vehicle":"gone","picked_up":28800.0,"dropped_off":29050.041666666668,"booking":{"load":[6],"earliest":28800.0,"latest_pickup":29400.0,"deadline":29730.0,"max_ride_time":null,"direct":220.0,"told_pickup":28800.0}}', 'served', 'gone', 28800000, 1);
INSERT INTO public.jitney_requests VALUES ('served', '{"number":0,"body":{"destination":"n4","id":"served","origin":"n1","time":28800.0},"time":28800.0,"origin":"n1","destination":"n4","decision":{"accepted":{"vehicle":"van","pickup_time":28860.0,"dropoff_time":29070.0}},"status":"served","vehicle":"van","picked_up":28860.0,"dropped_off":29070.0,"booking":{"load":[1],"earliest":28800.0,"latest_pickup":29400.0,"deadline":29670.0,"max_ride_time":null,"direct":180.0,"told_pickup":28860.0}}', 'served', 'van', 28860000, 0);
INSERT INTO public.jitney_requests VALUES ('on-board', '{"number":2,"body":{"destination":"n0","id":"on-board","origin":"n3","time":36000.0},"time":36000.0,"origin":"n3","destination":"n0","decision":{"accepted":{"vehicle":"van","pickup_time":36060.0,"dropoff_time":36270.0}},"status":"accepted","vehicle":"van","picked_up":null,"dropped_off":null,"booking":{"load":[1],"earliest":36000.0,"latest_pickup":36600.0,"deadline":36870.0,"max_ride_time":null,"direct":180.0,"told_pickup":36060.0}}', 'accepted', 'van', 36060000, 2);
INSERT INTO public.jitney_schema VALUES (3);
INSERT INTO public.jitney_settings VALUES ('network', '{"fingerprint":"c05f3f2f775d7a7aa675dfbd7d7151a8757ef5b54a9c2a827ef7f3f8d83a76b4","nodes":6,"edges":10}');
INSERT INTO public.jitney_settings VALUES ('rules', '{"algorithm":"linear","arrive_early":"2m","delay_weight":"1","detour_factor":"1.5","detour_slack":"10m","divert":"next-node","dwell":"30s","dwell_per_rider":"0s","effort":"1","freeze":"3m","improve":"off","least_lateness":"on","live_direct":"off","max_ride_slack":"5m","max_ride_time":"none","max_wait":"10m","max_walk":"400","objective":"vehicle-time","pickup_window":"none","plan_with":"traffic","prune":"on","rebalance":"off","ride_weight":"1","shared_dwell":"off","vehicle_weight":"1","wait_weight":"1","walk_speed":"1.2","walk_weight":"1"}');
INSERT INTO public.jitney_settings VALUES ('calendar', '{"first_day":"2030-05-01","time_zone":"+02:00"}');
INSERT INTO public.jitney_settings VALUES ('progress', '{"time":36000.0,"accepted":3,"rejected":0,"vehicles":2,"incidents":0,"events":15}');
INSERT INTO public.jitney_vehicles VALUES ('van', '{"number":0,"placed_at":"n0","capacity":[4],"shift_start":0.0,"shift_end":null,"depot":"n0","node":"n4","ready":36000.0,"set_off":36000.0,"stops":[["on-board","pickup"],["on-board","dropoff"]],"unconfirmed":[["served","pickup",28860.0],["served","dropoff",29070.0]],"heading":null,"leaving":false,"odometer":[4452.0,1113.0,0.0],"shifts":[{"start":25200.0,"end":57600.0,"days":[true,true,true,true,true,true,true],"break":{"earliest":30600.0,"latest":30600.0,"duration":600.0}}],"rests":[[2,{"shift-end":{"end":57600.0,"next_start":null}}]],"break_until":31200.0,"reached":29070.0,"last_left":["n3",29010.0,29010.0],"path":"0"}');
ALTER TABLE ONLY public.jitney_events
    ADD CONSTRAINT jitney_events_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.jitney_incidents
    ADD CONSTRAINT jitney_incidents_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jitney_journal
    ADD CONSTRAINT jitney_journal_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.jitney_requests
    ADD CONSTRAINT jitney_requests_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jitney_settings
    ADD CONSTRAINT jitney_settings_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jitney_vehicles
    ADD CONSTRAINT jitney_vehicles_pkey PRIMARY KEY (id);
CREATE INDEX jitney_history_by_time ON public.jitney_history USING btree (kind, since);
CREATE INDEX jitney_requests_by_status ON public.jitney_requests USING btree (status, due, number);
CREATE INDEX jitney_requests_by_vehicle ON public.jitney_requests USING btree (vehicle, status, due, number);

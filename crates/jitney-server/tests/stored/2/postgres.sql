CREATE TABLE public.jitney_events (
    number bigint NOT NULL,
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
INSERT INTO public.jitney_events VALUES (3, '{"type":"accepted","time":28800.0,"vehicle":"van","request":"served","origin":"n0","destination":"n1"}');
INSERT INTO public.jitney_events VALUES (4, '{"type":"pickup","time":28800.0,"vehicle":"van","request":"served","node":"n0"}');
INSERT INTO public.jitney_events VALUES (5, '{"type":"dropoff","time":28890.0,"vehicle":"van","request":"served","node":"n1"}');
INSERT INTO public.jitney_events VALUES (6, '{"type":"rejected","time":28900.0,"request":"rejected","origin":"n0","destination":"n1","reason":"too-many-passengers"}');
INSERT INTO public.jitney_events VALUES (7, '{"type":"accepted","time":28900.0,"vehicle":"van","request":"tomorrow","origin":"n2","destination":"n4"}');
INSERT INTO public.jitney_events VALUES (8, '{"type":"incident","time":28900.0,"incident":"0","from":"n3","to":"n4","start":50000.0,"end":52000.0}');
INSERT INTO public.jitney_events VALUES (9, '{"type":"replanned","time":28900.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (10, '{"type":"replanned","time":28900.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (11, '{"type":"changed","time":28900.0,"vehicle":"van","request":"tomorrow","origin":"n2","destination":"n5"}');
INSERT INTO public.jitney_incidents VALUES ('0', '{"number":0,"from":"n3","to":"n4","start":50000.0,"end":52000.0,"travel_time":null,"report":{"id":0,"from":"n3","to":"n4"}}');
INSERT INTO public.jitney_journal VALUES (9, '{"rows":{"settings":{"progress":{"time":29000.0,"accepted":3,"rejected":1,"vehicles":1,"incidents":1,"events":13}},"vehicles":{"van":{"number":0,"placed_at":"n0","capacity":[4,1],"shift_start":0.0,"shift_end":null,"depot":"n0","node":"n1","ready":29030.0,"set_off":29030.0,"stops":[["on-board","dropoff"],["tomorrow","pickup"],["tomorrow","dropoff"]],"unconfirmed":[["served","pickup",28800.0],["served","dropoff",28890.0],["on-board","pickup",29000.0]],"heading":null,"leaving":false,"odometer":[1113.0,0.0,0.0],"shared_from":29000.0,"shifts":[{"start":28800.0,"end":57600.0,"days":[true,true,true,false,false,true,true],"break":{"earliest":43200.0,"latest":46800.0,"duration":1800.0}}],"rests":[[1,{"break":{"earliest":43200.0,"latest":46800.0,"duration":1800.0}}],[1,{"shift-end":{"end":57600.0,"next_start":115200.0}}],[3,{"break":{"earliest":129600.0,"latest":133200.0,"duration":1800.0}}],[3,{"shift-end":{"end":144000.0,"next_start":null}}]],"reached":28890.0,"last_left":["n0",25200.0,28830.0],"path":"11"}},"requests":{"on-board":{"number":3,"body":{"destination":"n3","id":"on-board","origin":"n1","time":29000.0},"time":29000.0,"origin":"n1","destination":"n3","decision":{"accepted":{"vehicle":"van","pickup_time":29000.0,"dropoff_time":29150.0}},"status":"on-board","vehicle":"van","picked_up":29000.0,"dropped_off":null,"booking":{"load":[1],"earliest":29000.0,"latest_pickup":29300.0,"deadline":29780.0,"max_ride_time":null,"direct":120.0,"told_pickup":29000.0}}}},"events":[[12,{"type":"accepted","time":29000.0,"vehicle":"van","request":"on-board","origin":"n1","destination":"n3"}],[13,{"type":"pickup","time":29000.0,"vehicle":"van","request":"on-board","node":"n1"}]]}');
INSERT INTO public.jitney_requests VALUES ('rejected', '{"number":1,"body":{"destination":"n1","id":"rejected","origin":"n0","passengers":9,"time":28900.0},"time":28900.0,"origin":"n0","destination":"n1","decision":{"rejected":{"reason":"too-many-passengers"}},"status":"rejected","vehicle":null,"picked_up":null,"dropped_off":null,"booking":null}', 'rejected', NULL, 28900000, 1);
INSERT INTO public.jitney_requests VALUES ('served', '{"number":0,"body":{"destination":"n1","id":"served","origin":"n0","time":28800.0},"time":28800.0,"origin":"n0","destination":"n1","decision":{"accepted":{"vehicle":"van","pickup_time":28800.0,"dropoff_time":28890.0}},"status":"served","vehicle":"van","picked_up":28800.0,"dropped_off":28890.0,"booking":{"load":[1],"earliest":28800.0,"latest_pickup":29100.0,"deadline":29490.0,"max_ride_time":null,"direct":60.0,"told_pickup":28800.0}}', 'served', 'van', 28800000, 0);
INSERT INTO public.jitney_requests VALUES ('tomorrow', '{"number":2,"body":{"arrive_by":122400.0,"boarding_time":60.0,"destination":"n4","id":"tomorrow","load":{"wheelchairs":1},"note":"Ring twice","origin":"n2","time":28900.0},"time":28900.0,"origin":"n2","destination":"n5","decision":{"accepted":{"vehicle":"van","pickup_time":121620.0,"dropoff_time":121830.0}},"status":"accepted","vehicle":"van","picked_up":null,"dropped_off":null,"booking":{"load":[1,1],"earliest":121530.0,"latest_pickup":121830.0,"deadline":122400.0,"max_ride_time":null,"direct":180.0,"told_pickup":121530.0,"arrive_by":122400.0,"boarding_time":60.0,"pinned":true},"changed_body":{"arrive_by":122400.0,"boarding_time":60.0,"destination":"n5","id":"tomorrow","load":{"wheelchairs":1},"note":"Ring twice","origin":"n2","time":28900.0},"note":"Ring twice","first_terms":{"origin":"n2","destination":"n4","booking":{"load":[1,1],"earliest":121620.0,"latest_pickup":121920.0,"deadline":122400.0,"max_ride_time":null,"direct":120.0,"told_pickup":121620.0,"arrive_by":122400.0,"boarding_time":60.0},"note":"Ring twice"}}', 'accepted', 'van', 121530000, 2);
INSERT INTO public.jitney_schema VALUES (2);
INSERT INTO public.jitney_settings VALUES ('network', '{"fingerprint":"c05f3f2f775d7a7aa675dfbd7d7151a8757ef5b54a9c2a827ef7f3f8d83a76b4","nodes":6,"edges":10}');
INSERT INTO public.jitney_settings VALUES ('rules', '{"algorithm":"linear","arrive_early":"2m","delay_weight":"1","detour_factor":"1.5","detour_slack":"10m","divert":"next-node","dwell":"30s","dwell_per_rider":"0s","effort":"1","freeze":"3m","improve":"off","live_direct":"off","max_ride_slack":"5m","max_ride_time":"none","max_wait":"10m","objective":"vehicle-time","pickup_window":"5m","plan_with":"traffic","prune":"on","rebalance":"off","ride_weight":"1","shared_dwell":"on","vehicle_weight":"1","wait_weight":"1"}');
INSERT INTO public.jitney_settings VALUES ('calendar', '{"first_day":"2030-05-01","time_zone":"+02:00"}');
INSERT INTO public.jitney_settings VALUES ('load-kinds', '["wheelchairs"]');
INSERT INTO public.jitney_settings VALUES ('progress', '{"time":28900.0,"accepted":2,"rejected":1,"vehicles":1,"incidents":1,"events":11}');
INSERT INTO public.jitney_vehicles VALUES ('van', '{"number":0,"placed_at":"n0","capacity":[4,1],"shift_start":0.0,"shift_end":null,"depot":"n0","node":"n1","ready":28920.0,"set_off":28920.0,"stops":[["tomorrow","pickup"],["tomorrow","dropoff"]],"unconfirmed":[["served","pickup",28800.0],["served","dropoff",28890.0]],"heading":null,"leaving":false,"odometer":[1113.0,0.0,0.0],"shared_from":28900.0,"shifts":[{"start":28800.0,"end":57600.0,"days":[true,true,true,false,false,true,true],"break":{"earliest":43200.0,"latest":46800.0,"duration":1800.0}}],"rests":[[0,{"break":{"earliest":43200.0,"latest":46800.0,"duration":1800.0}}],[0,{"shift-end":{"end":57600.0,"next_start":115200.0}}],[2,{"break":{"earliest":129600.0,"latest":133200.0,"duration":1800.0}}],[2,{"shift-end":{"end":144000.0,"next_start":null}}]],"reached":28890.0,"last_left":["n0",25200.0,28830.0],"path":"01"}');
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
CREATE INDEX jitney_requests_by_status ON public.jitney_requests USING btree (status, due, number);
CREATE INDEX jitney_requests_by_vehicle ON public.jitney_requests USING btree (vehicle, status, due, number);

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
    record text NOT NULL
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
INSERT INTO public.jitney_events VALUES (1, '{"type":"replanned","time":0.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (2, '{"type":"accepted","time":28800.0,"vehicle":"van","request":"served","origin":"n0","destination":"n1"}');
INSERT INTO public.jitney_events VALUES (3, '{"type":"pickup","time":28800.0,"vehicle":"van","request":"served","node":"n0"}');
INSERT INTO public.jitney_events VALUES (4, '{"type":"dropoff","time":28890.0,"vehicle":"van","request":"served","node":"n1"}');
INSERT INTO public.jitney_events VALUES (5, '{"type":"rejected","time":28900.0,"request":"rejected","origin":"n0","destination":"n1","reason":"too-many-passengers"}');
INSERT INTO public.jitney_events VALUES (6, '{"type":"accepted","time":28900.0,"vehicle":"van","request":"cancelled","origin":"n1","destination":"n2"}');
INSERT INTO public.jitney_events VALUES (7, '{"type":"cancelled","time":28900.0,"vehicle":"van","request":"cancelled"}');
INSERT INTO public.jitney_events VALUES (8, '{"type":"replanned","time":28900.0,"vehicle":"van"}');
INSERT INTO public.jitney_events VALUES (9, '{"type":"accepted","time":28950.0,"vehicle":"van","request":"on-board","origin":"n1","destination":"n3"}');
INSERT INTO public.jitney_events VALUES (10, '{"type":"pickup","time":28950.0,"vehicle":"van","request":"on-board","node":"n1"}');
INSERT INTO public.jitney_events VALUES (11, '{"type":"incident","time":28950.0,"from":"n2","to":"n3","start":28950.0,"end":36000.0}');
INSERT INTO public.jitney_events VALUES (12, '{"type":"replanned","time":28950.0,"vehicle":"van"}');
INSERT INTO public.jitney_incidents VALUES ('0', '{"number":0,"from":"n2","to":"n3","start":28950.0,"end":36000.0,"travel_time":100.0}');
INSERT INTO public.jitney_journal VALUES (9, '{"rows":{"settings":{"progress":{"time":29000.0,"accepted":4,"rejected":1,"vehicles":1,"incidents":1,"events":13}},"vehicles":{"van":{"number":0,"placed_at":"n0","capacity":[4,1],"shift_start":0.0,"shift_end":72000.0,"depot":"n0","node":"n2","ready":29040.0,"set_off":28980.0,"stops":[["on-board","dropoff"],["waiting","pickup"],["waiting","dropoff"]],"unconfirmed":[["served","pickup",28800.0],["served","dropoff",28890.0],["on-board","pickup",28950.0]],"heading":null,"leaving":false,"odometer":[2226.0,0.0,0.0]}},"requests":{"waiting":{"number":4,"body":{"destination":"n5","earliest_pickup":29600.0,"id":"waiting","load":{"wheelchairs":1},"max_ride_time_s":900.0,"origin":"n4","time":29000.0},"time":29000.0,"origin":"n4","destination":"n5","decision":{"accepted":{"vehicle":"van","pickup_time":29600.0,"dropoff_time":29690.0}},"status":"accepted","vehicle":"van","picked_up":null,"dropped_off":null,"booking":{"load":[1,1],"earliest":29600.0,"latest_pickup":30200.0,"deadline":30290.0,"max_ride_time":900.0,"direct":60.0}}}},"events":[[13,{"type":"accepted","time":29000.0,"vehicle":"van","request":"waiting","origin":"n4","destination":"n5"}]]}');
INSERT INTO public.jitney_journal VALUES (10, '{"rows":{"settings":{"progress":{"time":29000.0,"accepted":4,"rejected":1,"vehicles":2,"incidents":1,"events":14}},"vehicles":{"car":{"number":1,"placed_at":"n5","capacity":[2],"shift_start":0.0,"shift_end":null,"depot":null,"node":"n5","ready":29000.0,"set_off":29000.0,"stops":[],"unconfirmed":[],"heading":null,"leaving":false,"odometer":[0.0,0.0,0.0]}}},"events":[[14,{"type":"replanned","time":29000.0,"vehicle":"car"}]]}');
INSERT INTO public.jitney_requests VALUES ('cancelled', '{"number":2,"body":{"destination":"n2","earliest_pickup":40000.0,"id":"cancelled","origin":"n1","time":28900.0},"time":28900.0,"origin":"n1","destination":"n2","decision":{"accepted":{"vehicle":"van","pickup_time":40000.0,"dropoff_time":40090.0}},"status":"cancelled","vehicle":"van","picked_up":null,"dropped_off":null,"booking":{"load":[1],"earliest":40000.0,"latest_pickup":40600.0,"deadline":40690.0,"max_ride_time":null,"direct":60.0}}');
INSERT INTO public.jitney_requests VALUES ('on-board', '{"number":3,"body":{"destination":"n3","id":"on-board","origin":"n1","time":28950.0},"time":28950.0,"origin":"n1","destination":"n3","decision":{"accepted":{"vehicle":"van","pickup_time":28950.0,"dropoff_time":29100.0}},"status":"on-board","vehicle":"van","picked_up":28950.0,"dropped_off":null,"booking":{"load":[1],"earliest":28950.0,"latest_pickup":29550.0,"deadline":29730.0,"max_ride_time":null,"direct":120.0}}');
INSERT INTO public.jitney_requests VALUES ('rejected', '{"number":1,"body":{"destination":"n1","id":"rejected","origin":"n0","passengers":9,"time":28900.0},"time":28900.0,"origin":"n0","destination":"n1","decision":{"rejected":{"reason":"too-many-passengers"}},"status":"rejected","vehicle":null,"picked_up":null,"dropped_off":null,"booking":null}');
INSERT INTO public.jitney_requests VALUES ('served', '{"number":0,"body":{"destination":"n1","id":"served","origin":"n0","time":"2030-05-01T06:00:00Z"},"time":28800.0,"origin":"n0","destination":"n1","decision":{"accepted":{"vehicle":"van","pickup_time":28800.0,"dropoff_time":28890.0}},"status":"served","vehicle":"van","picked_up":28800.0,"dropped_off":28890.0,"booking":{"load":[1],"earliest":28800.0,"latest_pickup":29400.0,"deadline":29490.0,"max_ride_time":null,"direct":60.0}}');
INSERT INTO public.jitney_schema VALUES (1);
INSERT INTO public.jitney_settings VALUES ('network', '{"fingerprint":"c05f3f2f775d7a7aa675dfbd7d7151a8757ef5b54a9c2a827ef7f3f8d83a76b4","nodes":6,"edges":10}');
INSERT INTO public.jitney_settings VALUES ('calendar', '{"first_day":"2030-05-01","time_zone":"+02:00"}');
INSERT INTO public.jitney_settings VALUES ('load-kinds', '["wheelchairs"]');
INSERT INTO public.jitney_settings VALUES ('progress', '{"time":28950.0,"accepted":3,"rejected":1,"vehicles":1,"incidents":1,"events":12}');
INSERT INTO public.jitney_vehicles VALUES ('van', '{"number":0,"placed_at":"n0","capacity":[4,1],"shift_start":0.0,"shift_end":72000.0,"depot":"n0","node":"n1","ready":28980.0,"set_off":28980.0,"stops":[["on-board","dropoff"]],"unconfirmed":[["served","pickup",28800.0],["served","dropoff",28890.0],["on-board","pickup",28950.0]],"heading":null,"leaving":false,"odometer":[1113.0,0.0,0.0]}');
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

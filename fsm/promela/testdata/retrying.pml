/* retrying, exported by gmmcheck.
   Bounds: losses=1

     spin -a FILE && gcc -O2 -DSAFETY -DNOREDUCE -o pan pan.c && ./pan -n -m1000000 -c100
   fails one assertion, violated__N__NAME, for each violated property other than
   those of liveness. With spin -DWITNESSES it also fails reached__N__NAME for each
   witness that is reached, and applied__N__NAME for each property that is judged
   at all. Any other failed assertion is an overflow, and voids the run.
     spin -DLIVENESS -a FILE && gcc -O2 -DNOREDUCE -o pan pan.c && ./pan -n -m1000000 -a -N CLAIM
   finds an acceptance cycle if the property of a claim, eventually__N__NAME, is violated. */

/* Values, each named with its number. */
#define IDLE__0 0
#define WAITING__1 1
#define granted__0 0
#define refused__1 1
#define running__1 1
#define stopped__0 0

/* Variables. One that never changes is written as its value. */
bit client__asker = IDLE__0;
bit shared__losses_left = 1;
bit client__T1 = stopped__0;
bit client__outcome = granted__0;

/* The message or signal in hand. No name that starts with step_ is part of the state. */
hidden int step_event;

/* The link from client to server. Each message is one number, and a free slot holds 0. */
byte client_to_server__slots[2];
unsigned client_to_server__length : 2;
#define client_to_server__put(m) assert(client_to_server__length < 2); client_to_server__slots[client_to_server__length] = m; client_to_server__length++
#define client_to_server__shift client_to_server__slots[0] = client_to_server__slots[1]; client_to_server__slots[1] = 0; client_to_server__length--
#define client_to_server__Request() (0)
#define client_to_server__is_Request (step_event == 0)

/* The link from server to client. Each message is one number, and a free slot holds 0. */
byte server_to_client__slots[2];
unsigned server_to_client__length : 2;
#define server_to_client__put(m) assert(server_to_client__length < 2); server_to_client__slots[server_to_client__length] = m; server_to_client__length++
#define server_to_client__shift server_to_client__slots[0] = server_to_client__slots[1]; server_to_client__slots[1] = 0; server_to_client__length--
#define server_to_client__Reply__result ((step_event) / 1 % 2)
#define server_to_client__Reply(f1_result) (0 + 1 * ((f1_result)))
#define server_to_client__is_Reply (step_event >= 0 && step_event < 2)

/* Signals. Rows add them to step_raised. As SPIN does not undo what a d_step does to a hidden
   variable, NEXT_SIGNAL moves them to step_queue by plain assignments before the next choice. */
hidden int step_raised[1], step_raised_length, step_raised_rows;
hidden int step_queue[1], step_queue_length, step_queue_rows;
#define RAISE(s) assert(step_raised_length < 1); step_raised[step_raised_length] = s; step_raised_length++
#define FIRST_ROW step_raised_length = 0; step_raised_rows = 1
#define NEXT_SIGNAL step_event = (step_raised_length > 0 -> step_raised[0] : 0); step_queue_length = step_raised_length - 1; step_queue_rows = step_raised_rows
#define NEXT_ROW assert(step_queue_rows < 32); step_raised_length = step_queue_length; step_raised_rows = step_queue_rows + 1
#define client__ask() (1)
#define client__is_ask (step_event == 1)

/* Slow timers wait for QUIET. A run may end where QUIESCENT holds. */
#define QUIET (client_to_server__length == 0 && server_to_client__length == 0)
#define QUIESCENT (QUIET && !client__T1)

/* Each of these flags fails an assertion once, so that one search gives every verdict. */
hidden byte applied__1__no_timer_when_idle, violated__1__no_timer_when_idle;
hidden byte applied__2__answered;
hidden byte reached__3__retries;
#define REPORT(flag) flag = true; assert(!flag)

/* Weak fairness. Each link, timer and obliged row is a duty. fair_turn goes round them, and passes
   one when it is met or not owed. A run is fair if fair_turn reaches ALL_MET again and again. */
#ifdef LIVENESS
#define ALL_MET 3
unsigned fair_turn : 2;
#define MEET(duty) fair_turn = fair_turn + (fair_turn == duty);
#else
#define MEET(duty)
#endif

active proctype system() {
end:
   do
#ifndef LIVENESS
   /* no-timer-when-idle: An idle client has no timer. */
   :: d_step { !violated__1__no_timer_when_idle && client__asker == IDLE__0 && client__T1 -> REPORT(violated__1__no_timer_when_idle) }
#endif
#ifdef WITNESSES
   :: d_step { !applied__1__no_timer_when_idle && client__asker == IDLE__0 -> REPORT(applied__1__no_timer_when_idle) }
   :: d_step { !applied__2__answered && client__asker == WAITING__1 -> REPORT(applied__2__answered) }
#endif
   :: atomic {
#ifdef LIVENESS
      d_step { fair_turn = (fair_turn == ALL_MET -> 0 : fair_turn);
         fair_turn = fair_turn + (fair_turn == 0 && client_to_server__length == 0);
         fair_turn = fair_turn + (fair_turn == 1 && server_to_client__length == 0);
         fair_turn = fair_turn + (fair_turn == 2 && !client__T1);
         };
#endif
      if
      :: client_to_server__length > 0 ->
         step_event = client_to_server__slots[0]; client_to_server__shift;
         MEET(0)
         /* Request */
         if
         /* grant [RFC 0 2] server */
         :: d_step { true;
            server_to_client__put(server_to_client__Reply(granted__0));
            };
         /* refuse [RFC 0 2] server */
         :: d_step { true;
            server_to_client__put(server_to_client__Reply(refused__1));
            };
         fi;
      :: d_step { shared__losses_left > 0 && client_to_server__length > 0;
         shared__losses_left--;
         client_to_server__shift;
         };
      :: server_to_client__length > 0 ->
         step_event = server_to_client__slots[0]; server_to_client__shift;
         MEET(1)
         /* Reply */
         if
         /* accept [RFC 0 3] client */
         :: d_step { true;
            client__T1 = stopped__0;
            client__outcome = server_to_client__Reply__result;
            client__asker = IDLE__0;
            };
         fi;
      :: QUIET && client__T1 ->
         if
         :: client__T1 ->
            client__T1 = stopped__0;
            MEET(2)
            if
            /* again [assumed: It tries again.] client */
            :: d_step { true;
               FIRST_ROW;
#ifdef WITNESSES
               if :: !reached__3__retries -> REPORT(reached__3__retries) :: else fi;
#endif
               RAISE(client__ask());
               };
               goto signals;
            fi;
         fi;
      /* start [RFC 0 1] client */
      :: d_step { client__asker == IDLE__0;
         FIRST_ROW;
         RAISE(client__ask());
         client__asker = WAITING__1;
         };
         goto signals;
#if defined(LIVENESS)
      :: QUIESCENT
#endif
      fi;
      goto end;
      signals: NEXT_SIGNAL;
      if
      :: d_step { step_event == 0;
         };
      :: (step_event == 1) ->
         /* ask */
         if
         /* send [RFC 0 1 step 2] client sends a request */
         :: d_step { true;
            NEXT_ROW;
            client_to_server__put(client_to_server__Request());
            client__T1 = running__1;
            MEET(2)
            };
            goto signals;
         fi;
      fi;
      }
   od;
   /* Never reached. It keeps SPIN from dropping variables that no row reads. */
   client__asker;
   shared__losses_left;
   client__T1;
   client__outcome;
}

#ifdef LIVENESS
/* answered */
never eventually__2__answered {
   do
   :: true
   :: client__asker == WAITING__1 && client__asker == WAITING__1 -> break
   od;
unmet:
   do
   :: fair_turn != ALL_MET && client__asker == WAITING__1
   :: fair_turn == ALL_MET && client__asker == WAITING__1 -> break
   od;
accept:
   client__asker == WAITING__1 -> goto unmet
}
#endif

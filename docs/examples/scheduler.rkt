#lang racket
;; Cooperative tasks with a virtual clock, and channels between them.
(require racket/control)

(struct event (time name resume))

(define clock 0)
(define agenda '())
(define running (make-parameter 'main))

(define (schedule! resume #:after [delay 0] #:name [name (running)])
  (define-values (earlier later)
    (partition (λ (e) (<= (event-time e) (+ clock delay))) agenda))
  (set! agenda `(,@earlier ,(event (+ clock delay) name resume) ,@later)))

(define (run!)
  (match agenda
    ['() (printf "idle at ~a\n" clock)]
    [(cons (event time name resume) later)
     (set! agenda later)
     (set! clock time)
     (parameterize ([running name]) (reset (resume)))
     (run!)]))

(define-syntax-rule (task name body ...)
  (schedule! (thunk body ...) #:name name))

(define (pause ticks) (shift k (schedule! k #:after ticks)))

(define (say pattern . arguments)
  (printf "~a ~a ~a\n"
          (~a clock #:min-width 3 #:align 'right)
          (~a (running) #:min-width 7)
          (apply format pattern arguments)))

;;; A channel has no buffer: whoever comes first waits for the other.

(struct channel ([senders #:mutable] [receivers #:mutable]))
(struct waiter (name k value))

(define (new-channel) (channel '() '()))

(define (wake! w . results)
  (schedule! (λ () (apply (waiter-k w) results)) #:name (waiter-name w)))

(define (send! ch value)
  (match (channel-receivers ch)
    [(cons receiver others)
     (set-channel-receivers! ch others)
     (wake! receiver value)]
    ['()
     (shift k (set-channel-senders!
               ch (append (channel-senders ch) (list (waiter (running) k value)))))]))

(define (receive! ch)
  (match (channel-senders ch)
    [(cons sender others)
     (set-channel-senders! ch others)
     (wake! sender)
     (waiter-value sender)]
    ['()
     (shift k (set-channel-receivers!
               ch (append (channel-receivers ch) (list (waiter (running) k #f)))))]))

;;; A café

(module+ main
  (define orders (new-channel))
  (define brewing-time #hash((espresso . 2) (latte . 5) (tea . 3)))

  (for ([name '(ana bo)])
    (task name
      (let serve ()
        (match-define (list drink counter) (receive! orders))
        (send! counter
               (with-handlers ([exn:fail? (λ (e) "an apology")])
                 (pause (hash-ref brewing-time drink))
                 (~a "one " drink)))
        (serve))))

  (for ([drink '(latte espresso mead tea latte)] [i (in-naturals 1)])
    (task (format "guest~a" i)
      (pause i)
      (define counter (new-channel))
      (define arrived clock)
      (say "asks for ~a" drink)
      (send! orders (list drink counter))
      (let ([answer (receive! counter)])
        (say "gets ~a after ~a" answer (- clock arrived)))))

  (run!))

;; The control operators, under their public names.

;;; Prompt tags
;;
;; A tag prints with its name, so each has a record type of its own, which ends
;; with no properties and that name. An operator gets the tag's key: the tag
;; itself, or #f for the default one.

(define-syntax-rule (%prompt-tag-type) '#(continuation-prompt-tag 0 #f #f))

(define %default-prompt-tag (%record '#(continuation-prompt-tag:default 0 #f #f () default)))

(define (default-continuation-prompt-tag) %default-prompt-tag)

(define (make-continuation-prompt-tag [name #f])
  (unless (or (not name) (symbol? name))
    (%argument-error 'make-continuation-prompt-tag "symbol?" name))
  (%prompt-tag
   (vector (if name
               (string->symbol
                (string-append "continuation-prompt-tag:" (symbol->string name)))
               'continuation-prompt-tag)
           0 #f (%prompt-tag-type) '() name)))

(define (continuation-prompt-tag? value)
  (or (eq? value %default-prompt-tag) (%prompt-tag? value (%prompt-tag-type))))

(define-syntax-rule (%tag-name tag) (%slot (%slot tag 0) 5))

(define-syntax-rule (%tag-key who expression)
  (let ([tag expression])
    (cond
      [(%prompt-tag? tag (%prompt-tag-type)) tag]
      [(eq? tag %default-prompt-tag) #f]
      [else (%argument-error 'who "continuation-prompt-tag?" tag)])))

;;; Racket's primitives

(define call-with-current-continuation
  (case-lambda
    [(receiver) (%callcc k (receiver k))]
    [(receiver tag)
     (let ([key (%tag-key call-with-current-continuation tag)])
       (%call-with-abortive receiver key))]))

(define call/cc call-with-current-continuation)

(define (call-with-escape-continuation receiver) (%callcc #:escape k (receiver k)))

(define call/ec call-with-escape-continuation)

(define-syntax-rule (let/cc k body0 body ...) (%callcc k body0 body ...))
(define-syntax-rule (let/ec k body0 body ...) (%callcc #:escape k body0 body ...))

(define (continuation? value) (%continuation? value))

(define-syntax-rule (%call-with-composable receiver tag)
  (let ([key (%tag-key call-with-composable-continuation tag)])
    (%segment here
      (let ([k (%step peek here (%any-level) key (%by-call/comp))])
        (%continue here (receiver (%composable k key)))))))

(define call-with-composable-continuation
  (case-lambda
    [(receiver) (%call-with-composable receiver %default-prompt-tag)]
    [(receiver tag) (%call-with-composable receiver tag)]))

(define-syntax-rule (%with-prompt tag handler body)
  (if handler
      (let ([key (%tag-key call-with-continuation-prompt tag)])
        (unless (procedure? handler)
          (%argument-error 'call-with-continuation-prompt "(or/c #f procedure?)" handler))
        (%with-abort-handler key handler body))
      (%reset #:at (%tag-key call-with-continuation-prompt tag) body)))

(define call-with-continuation-prompt
  (case-lambda
    [(thunk) (%reset (thunk))]
    [(thunk tag) (%reset #:at (%tag-key call-with-continuation-prompt tag) (thunk))]
    [(thunk tag handler) (%with-prompt tag handler (thunk))]
    [(procedure tag handler . arguments)
     (%with-prompt tag handler (%apply procedure arguments))]))

(define-syntax-rule (%abort-at tag handler handled unhandled)
  (let ([key (%tag-key abort-current-continuation tag)])
    (%abort-to key handler handled unhandled)))

(define abort-current-continuation
  (case-lambda
    [(tag only)
     (%abort-at tag handler (handler only)
                (if (procedure? only)
                    (%instead-of-prompt (only))
                    (%argument-error 'default-continuation-prompt-handler
                                     "(procedure-arity-includes/c 0)" only)))]
    [(tag one other)
     (%abort-at tag handler (handler one other) (%refuse-abort (list one other)))]
    [(tag . arguments)
     (%abort-at tag handler (%apply handler arguments) (%refuse-abort arguments))]))

(define continuation-prompt-available?
  (case-lambda
    [(tag) (let ([key (%tag-key continuation-prompt-available? tag)]) (%has-prompt? key))]
    [(tag continuation)
     (let ([key (%tag-key continuation-prompt-available? tag)])
       (unless (continuation? continuation)
         (%argument-error 'continuation-prompt-available? "continuation?" continuation))
       (%with-parts (kind k own) continuation
         (or (%place-has-prompt?
              (%place-for kind k key
                          (string-append "continuation-prompt-available?: escape continuation "
                                         "not in the current thread's continuation")))
             (and (not (eq? kind 'composable)) (eq? key own)))))]))

(%module racket/control)

(define call/prompt call-with-continuation-prompt)
(define call/comp call-with-composable-continuation)
(define abort/cc abort-current-continuation)

(define abort
  (case-lambda
    [(value) (%abort value)]
    [results (%abort (%list->values results))]))

(define-syntax-rule (reset body0 body ...) (%reset body0 body ...))
(define-syntax-rule (reset0 body0 body ...) (%reset #:zero body0 body ...))

(define-syntax-rule (reset-at tag body0 body ...)
  (%reset #:at (%tag-key call-with-continuation-prompt tag) body0 body ...))
(define-syntax-rule (reset0-at tag body0 body ...)
  (%reset #:zero #:at (%tag-key call-with-continuation-prompt tag) body0 body ...))

(%export prompt reset)
(%export prompt0 reset0)
(%export prompt-at reset-at)
(%export prompt0-at reset0-at)

(define-syntax-rule (shift k body0 body ...) (%shift k body0 body ...))
(define-syntax-rule (shift0 k body0 body ...) (%shift #:as shift0 k body0 body ...))
(define-syntax-rule (control k body0 body ...) (%shift #:as control k body0 body ...))
(define-syntax-rule (control0 k body0 body ...)
  (%shift #:as control0 k body0 body ...))

(define-syntax-rule (%shift-at kind tag k body ...)
  (%shift #:as kind #:at (%tag-key call-with-composable-continuation tag) k body ...))

(define-syntax-rule (shift-at tag k body0 body ...)
  (%shift-at shift tag k body0 body ...))
(define-syntax-rule (shift0-at tag k body0 body ...)
  (%shift-at shift0 tag k body0 body ...))
(define-syntax-rule (control-at tag k body0 body ...)
  (%shift-at control tag k body0 body ...))
(define-syntax-rule (control0-at tag k body0 body ...)
  (%shift-at control0 tag k body0 body ...))

;; Sitaram, "Handling control" (PLDI 1993).
(define (fcontrol value #:tag [tag %default-prompt-tag])
  (call/comp (lambda (k) (abort/cc tag value k)) tag))

(%export % %run)

(define-syntax %run
  (syntax-rules ()
    [(_ body) (call/prompt (lambda () body))]
    [(_ body handler) (%run body handler #:tag (default-continuation-prompt-tag))]
    [(_ body handler #:tag tag) (call/prompt (lambda () body) tag handler)]))

;; Hieb and Dybvig, "Continuations and concurrency" (PPoPP 1990).
(define (spawn receiver)
  (let ([root (make-continuation-prompt-tag)])
    (reset0-at root (receiver (lambda (use) (shift0-at root k (use k)))))))

;; Queinnec and Serpette, "A dynamic extent control operator" (POPL 1991).
(define (splitter receiver)
  (let ([root (make-continuation-prompt-tag)])
    (reset0-at root (receiver (lambda (thunk) (abort/cc root thunk))
                              (lambda (use) (call/comp use root))))))

;; Gunter, Rémy and Riecke, "A generalization of exceptions and control" (1995).
(define (new-prompt) (make-continuation-prompt-tag))
(%export set reset0-at)
(%export cupto control0-at)

(%module segno/control)

;; The CPS hierarchy, with the C and A of Kameyama's paper.
(define-syntax-rule (reset/n level body0 body ...) (%reset #:level level body0 body ...))
(define-syntax-rule (shift/n level k body0 body ...)
  (%shift #:level level k body0 body ...))

(define-syntax-rule (A/n level body0 body ...) (shift/n level dropped body0 body ...))

(define-syntax-rule (C/n level k body0 body ...)
  (shift/n level resume
    (let ([k (lambda (value) (A/n level (resume value)))]) body0 body ...)))

;; The operators of Pyzik's Λ$.
(define-syntax-rule ($ return body0 body ...)
  (let ([finish return])
    (reset0 (let ([value (let () body0 body ...)]) (shift0 dropped (finish value))))))

(define-syntax-rule (freeze body0 body ...) (lambda (return) ($ return body0 body ...)))

(define (thaw frozen) (shift0 k (frozen k)))

#lang racket
;; A backtracking parser in direct style, and JSON as its example.
(require racket/control)

(define text (make-parameter ""))
(define position 0)
(define furthest 0)

(struct exn:fail:parse exn:fail (position) #:transparent)

(define (fail) (shift k #f))

(define (choose thunks)
  (define start position)
  ((shift k (for/or ([alternative (in-list thunks)])
              (set! position start)
              (k alternative)))))

(define-syntax-rule (alt body ...) (choose (list (λ () body) ...)))

(define (satisfy ok?)
  (set! furthest (max furthest position))
  (if (and (< position (string-length (text))) (ok? (string-ref (text) position)))
      (begin0 (string-ref (text) position) (set! position (add1 position)))
      (fail)))

(define (literal word) (for ([c word]) (satisfy (curry char=? c))))
(define (many item) (alt (many1 item) '()))
(define (many1 item) (let* ([x (item)] [xs (many item)]) (cons x xs)))
(define (spaces) (many (thunk (satisfy char-whitespace?))))
(define (token word [result (void)]) (literal word) (spaces) result)

(define (separated item #:by [separator ","])
  (alt (cons (item) (many (thunk (token separator) (item)))) null))

(define (between open item close) (token open) (begin0 (item) (token close)))

(define (digits) (list->string (many1 (λ () (satisfy char-numeric?)))))

(define (json-number)
  (define spelling
    (string-append (alt (token "-" "-") "")
                   (digits)
                   (alt (begin (literal ".") (~a "." (digits))) "")))
  (spaces)
  (string->number spelling))

(define (json-string)
  (define (character)
    (alt (begin (literal "\\")
                (case (satisfy char?)
                  [(#\n) #\newline]
                  [(#\t) #\tab]
                  [(#\") #\"]
                  [(#\u) (integer->char
                          (string->number (build-string 4 (λ (_) (satisfy char?))) 16))]
                  [else (fail)]))
         (satisfy (negate (λ (c) (memv c '(#\" #\\)))))))
  (literal "\"")
  (token "\"" (apply string (many character))))

(define (json-member)
  (define key (string->symbol (json-string)))
  (token ":")
  (cons key (json)))

(define (json)
  (alt (token "null" 'null)
       (token "true" #t)
       (token "false" #f)
       (json-number)
       (json-string)
       (between "[" (thunk (list->vector (separated json))) "]")
       (make-immutable-hasheq (between "{" (thunk (separated json-member)) "}"))))

(define (parse parser input)
  (set!-values (position furthest) (values 0 0))
  (parameterize ([text input])
    (match (reset (let ([value (parser)])
                    (and (= position (string-length input)) (box value))))
      [(box value) value]
      [#f (raise (exn:fail:parse (format "cannot parse ~s" input)
                                 (current-continuation-marks)
                                 furthest))])))

(define/match (depth value)
  [((vector items ...)) (add1 (apply max 0 (map depth items)))]
  [((? hash?)) (depth (for/vector ([item (in-hash-values value)]) item))]
  [(_) 0])

(for ([input (list "[1, -2.5, [true, null], []]"
                   "{\"name\": \"caf\\u00e9\\n\"}"
                   "[1, 2,, 3]"
                   "{\"a\" 1}")])
  (with-handlers ([exn:fail:parse?
                   (match-lambda
                     [(exn:fail:parse message _ at) (printf "~a at ~a~%" message at)])])
    (define value (parse json input))
    (printf "~v has depth ~a~n" value (depth value))))

(match (parse json "{\"x\": 3, \"y\": {\"z\": [4]}}")
  [(hash-table ('x x) ('y (hash-table ('z (vector z))))) (sqrt (+ (* x x) (* z z)))])

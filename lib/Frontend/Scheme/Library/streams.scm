;; Lazy streams. A stream is a sequence whose positions are streams. It holds a
;; promise of '(), or of a pair of its first element's promise and its rest.

(%module racket/stream)

(struct %stream %sequence (cell))

(define (%make-stream cell)
  (%stream (lambda (self) self) %stream-continues? stream-first stream-rest cell))

(define (%stream-continues? stream) (not (stream-empty? stream)))

(define (stream? value) (or (%sequence? value) (list? value)))

(define (%stream-promise who stream)
  (cond [(%stream? stream) (%stream-cell stream)]
        [(null? stream) (%as-promise '())]
        [(pair? stream) (%as-promise (cons (delay (car stream)) (cdr stream)))]
        [(%sequence? stream) (%stream-cell (sequence->stream stream))]
        [else (raise-argument-error who "stream?" stream)]))

(define (%stream-pair who stream)
  (let ([cell (force (%stream-promise who stream))])
    (if (pair? cell)
        cell
        (raise-argument-error who "(and/c stream? (not/c stream-empty?))" stream))))

(define-syntax-rule (stream-lazy rest)
  (%make-stream (lazy (%stream-promise 'stream-cons rest))))

(define-syntax stream-cons
  (syntax-rules ()
    [(_ first rest) (%make-stream (%as-promise (cons (delay first) (stream-lazy rest))))]
    [(_ #:eager first . more) (let ([value first]) (stream-cons value . more))]
    [(_ first #:eager rest) (let ([value rest]) (stream-cons first value))]))

(define-syntax-rule (stream element ...) (stream* element ... empty-stream))

(define-syntax stream*
  (syntax-rules ()
    [(_ rest) (stream-lazy rest)]
    [(_ first . more) (stream-cons first (stream* . more))]))

(define empty-stream (%make-stream (%as-promise '())))

(define (stream-empty? stream) (null? (force (%stream-promise 'stream-empty? stream))))
(define (stream-first stream) (force (car (%stream-pair 'stream-first stream))))
(define (stream-rest stream) (cdr (%stream-pair 'stream-rest stream)))

(define (sequence->stream sequence)
  (let ([all (%as-sequence '(element) sequence)])
    (let from ([position (%first-position all)])
      (stream-lazy (if (%has-element? all position)
                       (stream-cons (%element all position)
                                    (from (%next-position all position)))
                       empty-stream)))))

(define (stream->list stream) (sequence->list (in-stream stream)))
(define (stream-length stream) (stream-fold (lambda (count element) (+ count 1)) 0 stream))

(define (stream-tail stream count)
  (if (zero? count) stream (stream-tail (stream-rest stream) (- count 1))))

(define (stream-ref stream index) (stream-first (stream-tail stream index)))

(define (stream-take stream count)
  (stream-lazy (if (zero? count)
                   empty-stream
                   (stream-cons (stream-first stream)
                                (stream-take (stream-rest stream) (- count 1))))))

(define (stream-map procedure stream)
  (stream-lazy (if (stream-empty? stream)
                   empty-stream
                   (stream-cons (procedure (stream-first stream))
                                (stream-map procedure (stream-rest stream))))))

(define (stream-filter keep? stream)
  (stream-lazy (cond [(stream-empty? stream) empty-stream]
                     [(keep? (stream-first stream))
                      (stream-cons (stream-first stream)
                                   (stream-filter keep? (stream-rest stream)))]
                     [else (stream-filter keep? (stream-rest stream))])))

(define (stream-append . streams)
  (let join ([streams streams])
    (stream-lazy (cond [(null? streams) empty-stream]
                       [(null? (cdr streams)) (car streams)]
                       [(stream-empty? (car streams)) (join (cdr streams))]
                       [else (stream-cons (stream-first (car streams))
                                          (join (cons (stream-rest (car streams))
                                                      (cdr streams))))]))))

(define (stream-for-each procedure stream)
  (for ([element (in-stream stream)]) (procedure element)))

(define (stream-fold procedure start stream)
  (for/fold ([result start]) ([element (in-stream stream)]) (procedure result element)))

(define (stream-andmap test? stream) (sequence-andmap test? (in-stream stream)))
(define (stream-ormap test? stream) (sequence-ormap test? (in-stream stream)))
(define (stream-count test? stream) (sequence-count test? (in-stream stream)))

(define-syntax-rule (for/stream clauses body ...) (%for/stream for clauses body ...))
(define-syntax-rule (for*/stream clauses body ...) (%for/stream for* clauses body ...))

(define-syntax-rule (%for/stream loop clauses body ...)
  (let ([tag (make-continuation-prompt-tag)])
    (stream-lazy
     (reset-at tag
       (loop clauses (shift-at tag k (stream-cons (let () body ...) (k #f))))
       empty-stream))))

(%module racket/base)

(define (in-stream stream)
  (if (stream? stream) stream (raise-argument-error 'in-stream "stream?" stream)))

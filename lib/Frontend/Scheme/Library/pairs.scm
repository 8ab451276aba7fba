;; Pairs, and the compositions of `car` and `cdr`.

(define null '())

(define (list . elements) elements)

(define (list* first . more)
  (let loop ([first first] [more more])
    (if (null? more) first (cons first (loop (car more) (cdr more))))))

;; The steps are in the order in which they are taken.
(define-syntax-rule (%define-path name step ...)
  (define (name whole) (%follow whole (%path-error 'name whole) step ...)))

(define-syntax %follow
  (syntax-rules ()
    [(_ value otherwise) value]
    [(_ value otherwise step . more)
     (if (pair? value) (let ([next (step value)]) (%follow next otherwise . more)) otherwise)]))

(%define-path caar car car)
(%define-path cadr cdr car)
(%define-path cdar car cdr)
(%define-path cddr cdr cdr)
(%define-path caaar car car car)
(%define-path caadr cdr car car)
(%define-path cadar car cdr car)
(%define-path caddr cdr cdr car)
(%define-path cdaar car car cdr)
(%define-path cdadr cdr car cdr)
(%define-path cddar car cdr cdr)
(%define-path cdddr cdr cdr cdr)
(%define-path caaaar car car car car)
(%define-path caaadr cdr car car car)
(%define-path caadar car cdr car car)
(%define-path caaddr cdr cdr car car)
(%define-path cadaar car car cdr car)
(%define-path cadadr cdr car cdr car)
(%define-path caddar car cdr cdr car)
(%define-path cadddr cdr cdr cdr car)
(%define-path cdaaar car car car cdr)
(%define-path cdaadr cdr car car cdr)
(%define-path cdadar car cdr car cdr)
(%define-path cdaddr cdr cdr car cdr)
(%define-path cddaar car car cdr cdr)
(%define-path cddadr cdr car cdr cdr)
(%define-path cdddar car cdr cdr cdr)
(%define-path cddddr cdr cdr cdr cdr)

;;; Mutable pairs and boxes

(define (mcar pair) (%expect 'mcar mpair? pair) (%slot pair 0))
(define (mcdr pair) (%expect 'mcdr mpair? pair) (%slot pair 1))
(define (set-mcar! pair value) (%expect 'set-mcar! mpair? pair) (%set-slot! pair 0 value) (void))
(define (set-mcdr! pair value) (%expect 'set-mcdr! mpair? pair) (%set-slot! pair 1 value) (void))

(define (box-immutable value) (%freeze! (box value)))
